/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The pipeline handler: finds cameras and passes calls on to them
 */

#include <linux/media.h>

#include "libcamera/internal/device_enumerator.h"
#include "libcamera/internal/ipa_module.h"
#include "libcamera/internal/ipa_proxy.h"
#include "libcamera/internal/media_device.h"
#include "libcamera/internal/pipeline_handler.h"

#include "ipc/server.h"
#include "pipeline/camera/camera_data.h"
#include "pipeline/device/isp_device.h"
#include "pipeline/ipa_host/pattern_control.h"
#include "pipeline/ipa_host/supervisor.h"
#include "pipeline/isp/c55_backend.h"

namespace libcamera {

LOG_DEFINE_CATEGORY(Acamera)

namespace acamera {

namespace {

constexpr uint32_t kIpaVersion = 1;

/* libcamera finds the module, its worker and the tuning file. Running them is the Supervisor's job, signed or not. */
class IpaFiles : public IPAProxy
{
public:
	using Threaded = IpaFiles;
	using Isolated = IpaFiles;

	IpaFiles(IPAModule *ipaModule, const CameraManager &manager)
		: IPAProxy(ipaModule, manager), module(ipaModule->path()), worker(resolvePath(ipc::kWorkerName))
	{
		valid_ = !worker.empty();
	}

	const std::string module;
	const std::string worker;
};

/* libcamera aborts if it disconnects a camera while a request is on its way to us. */
constexpr std::chrono::milliseconds kQuietBeforeDisconnect{ 200 };

class PipelineHandlerAcamera : public PipelineHandler
{
public:
	using PipelineHandler::PipelineHandler;

	bool match(DeviceEnumerator *enumerator) override;

	std::unique_ptr<CameraConfiguration> generateConfiguration(Camera *camera,
								   Span<const StreamRole> roles) override
	{
		return Configuration::generate(camera->shared_from_this(), data(camera).limits(),
					       { roles.data(), roles.size() });
	}

	int configure(Camera *camera, CameraConfiguration *config) override
	{
		return data(camera).configure(*static_cast<Configuration *>(config));
	}

	int exportFrameBuffers(Camera *camera, Stream *stream,
			       std::vector<std::unique_ptr<FrameBuffer>> *buffers) override
	{
		return data(camera).exportBuffers(stream, buffers);
	}

	int start(Camera *camera, const ControlList *controls) override { return data(camera).start(controls); }

protected:
	int queueRequestDevice(Camera *camera, Request *request) override
	{
		if (disconnectTimer_.isRunning())
			disconnectTimer_.start(kQuietBeforeDisconnect);

		return data(camera).queue(request);
	}

	void stopDevice(Camera *camera) override { data(camera).stop(); }
	bool acquireDevice(Camera *camera) override;
	void releaseDevice(Camera *camera) override { data(camera).ipa().release(); }

private:
	static CameraData &data(Camera *camera) { return *static_cast<CameraData *>(camera->_d()); }

	int addSensor(MediaEntity *entity, Source::Probing probing);
	int addPatternGenerator(MediaEntity *entity, Source::Probing probing);
	int addCamera(MediaEntity *entity, std::unique_ptr<Source> source, std::unique_ptr<IpaLink> ipa,
		      Source::Probing probing);

	IspDevice isp_;
	std::shared_ptr<IspBackend> memoryBackend_;
	CameraId nextCameraId_ = 0;
	Timer disconnectTimer_;
};

bool PipelineHandlerAcamera::match(DeviceEnumerator *enumerator)
{
	DeviceMatch ispMatch(IspDevice::kDriver);
	ispMatch.add(IspDevice::kEntity);

	const std::shared_ptr<MediaDevice> media = acquireMediaDevice(enumerator, ispMatch);
	if (!media)
		return false;

	if (isp_.open(*media)) {
		LOG(Acamera, Error) << "Cannot open the ISP of " << media->deviceNode();
		return false;
	}

	/* Without udev nothing else would tell libcamera. That may destroy us, so it is not done within the timer. */
	hotplugMediaDevice(media);
	isp_.lost.connect(this, [this] { disconnectTimer_.start(kQuietBeforeDisconnect); });
	disconnectTimer_.timeout.connect(
		this, [media] { media->disconnected.emit(); }, ConnectionTypeQueued);

	MediaEntity *generator = media->getEntityByName("mali-c55 tpg");
	std::vector<MediaEntity *> sensors = media->locateEntities(MEDIA_ENT_F_CAM_SENSOR);
	std::erase(sensors, generator);

	memoryBackend_ = createMemoryBackend(isp_);
	if (memoryBackend_ && !memoryBackend_->open()) {
		while (const auto cru = acquireMediaDevice(enumerator, DeviceMatch("rzg2l_cru"))) {
			for (MediaEntity *sensor : cru->locateEntities(MEDIA_ENT_F_CAM_SENSOR))
				sensors.push_back(sensor);
		}
	}

	/* The lock fails if another process is using a camera. */
	const Source::Probing probing = media->lock() ? Source::Probing::Allowed : Source::Probing::Forbidden;

	bool found = false;
	for (MediaEntity *sensor : sensors)
		found |= !addSensor(sensor, probing);

	/* A test pattern must not slip into the place of a sensor that failed. */
	if (generator && (found || sensors.empty()))
		found |= !addPatternGenerator(generator, probing);

	if (probing == Source::Probing::Allowed)
		media->unlock();

	return found;
}

int PipelineHandlerAcamera::addSensor(MediaEntity *entity, Source::Probing probing)
{
	std::unique_ptr<Source> source = createSensorSource(entity);
	if (const int ret = source->init())
		return ret;

	const std::unique_ptr<IpaFiles> files = createIPA<IpaFiles>(kIpaVersion, kIpaVersion);
	if (!files) {
		LOG(Acamera, Error) << "Cannot load ipa_acamera.so or its worker; check "
				       "LIBCAMERA_IPA_MODULE_PATH and LIBCAMERA_IPA_PROXY_PATH";
		return -ENOENT;
	}

	const std::string tuningFile = files->configurationFile(source->model() + ".yaml", "uncalibrated.yaml");
	if (tuningFile.empty()) {
		LOG(Acamera, Error) << "Found neither " << source->model()
				    << ".yaml nor uncalibrated.yaml; check LIBCAMERA_IPA_CONFIG_PATH";
		return -ENOENT;
	}

	auto ipa = std::make_unique<Supervisor>(files->worker, files->module, tuningFile, source->model());

	return addCamera(entity, std::move(source), std::move(ipa), probing);
}

int PipelineHandlerAcamera::addPatternGenerator(MediaEntity *entity, Source::Probing probing)
{
	std::unique_ptr<Source> source = createPatternSource(entity);
	if (const int ret = source->init())
		return ret;

	return addCamera(entity, std::move(source), std::make_unique<PatternControl>(), probing);
}

int PipelineHandlerAcamera::addCamera(MediaEntity *entity, std::unique_ptr<Source> source, std::unique_ptr<IpaLink> ipa,
				      Source::Probing probing)
{
	const std::string id = source->id();
	std::unique_ptr<Receiver> receiver = createCruReceiver(entity);
	std::shared_ptr<IspBackend> backend = receiver ? memoryBackend_ : createInlineBackend(isp_, entity);

	if (!backend) {
		LOG(Acamera, Error) << "No way leads from " << id << " to the ISP";
		return -ENODEV;
	}

	if (const int ret = receiver ? receiver->open() : backend->open())
		return ret;

	auto camera = std::make_unique<CameraData>(this, CameraData::Parts{ .id = nextCameraId_++,
									    .source = std::move(source),
									    .receiver = std::move(receiver),
									    .isp = std::move(backend),
									    .ipa = std::move(ipa) });
	if (const int ret = camera->init(probing))
		return ret;

	const std::set<Stream *> streams = camera->streams();
	registerCamera(Camera::create(std::move(camera), id, streams));

	return 0;
}

bool PipelineHandlerAcamera::acquireDevice(Camera *camera)
{
	if (useCount())
		LOG(Acamera, Error) << camera->id() << " shares its ISP with a camera that is in use";
	else
		data(camera).ipa().acquire();

	return !useCount();
}

REGISTER_PIPELINE_HANDLER(PipelineHandlerAcamera, "acamera")

} /* namespace */

} /* namespace acamera */

} /* namespace libcamera */
