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
#include "pipeline/camera_data.h"
#include "pipeline/ipa_host/pattern_control.h"
#include "pipeline/ipa_host/supervisor.h"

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
constexpr std::chrono::milliseconds kQuietBeforeFarewell{ 200 };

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
		if (farewell_.isRunning())
			farewell_.start(kQuietBeforeFarewell);

		return data(camera).queue(request);
	}

	void stopDevice(Camera *camera) override { data(camera).stop(); }
	bool acquireDevice(Camera *camera) override;
	void releaseDevice(Camera *camera) override { data(camera).ipa().release(); }

private:
	static CameraData &data(Camera *camera) { return *static_cast<CameraData *>(camera->_d()); }

	bool addSensor(MediaEntity *entity, bool probeModes);
	bool addPatternGenerator(MediaEntity *entity, bool probeModes);
	bool addCamera(std::unique_ptr<Source> source, std::unique_ptr<Input> input, std::unique_ptr<IpaLink> ipa,
		       bool probeModes);

	std::unique_ptr<IspDevice> isp_;
	Timer farewell_;
};

bool PipelineHandlerAcamera::match(DeviceEnumerator *enumerator)
{
	DeviceMatch ispMatch(IspDevice::kDriver);
	ispMatch.add(IspDevice::kEntity);

	const std::shared_ptr<MediaDevice> media = acquireMediaDevice(enumerator, ispMatch);
	if (!media)
		return false;

	isp_ = IspDevice::open(*media);
	if (!isp_)
		return false;

	/* Without udev nothing else would tell libcamera. That may destroy us, so it must not be done from within the
	 * timer. */
	hotplugMediaDevice(media);
	isp_->lost.connect(this, [this] { farewell_.start(kQuietBeforeFarewell); });
	farewell_.timeout.connect(
		this, [media] { media->disconnected.emit(); }, ConnectionTypeQueued);

	MediaEntity *generator = media->getEntityByName("mali-c55 tpg");
	std::vector<MediaEntity *> sensors = media->locateEntities(MEDIA_ENT_F_CAM_SENSOR);
	std::erase(sensors, generator);

	if (media->getEntityByName("rzv2h-ivc")) {
		while (const auto cru = acquireMediaDevice(enumerator, DeviceMatch("rzg2l_cru"))) {
			for (MediaEntity *sensor : cru->locateEntities(MEDIA_ENT_F_CAM_SENSOR))
				sensors.push_back(sensor);
		}
	}

	/* Trying modes would upset another process that is using the camera. */
	const bool probeModes = media->lock();

	bool found = false;
	for (MediaEntity *sensor : sensors)
		found |= addSensor(sensor, probeModes);

	/* A test pattern must not slip into the place of a sensor that failed. */
	if (generator && (found || sensors.empty()))
		found |= addPatternGenerator(generator, probeModes);

	if (probeModes)
		media->unlock();

	return found;
}

bool PipelineHandlerAcamera::addSensor(MediaEntity *entity, bool probeModes)
{
	std::unique_ptr<Source> source = createSensorSource(entity);
	if (!source)
		return false;

	const std::unique_ptr<IpaFiles> files = createIPA<IpaFiles>(kIpaVersion, kIpaVersion);
	if (!files) {
		LOG(Acamera, Error) << "Cannot load ipa_acamera.so or its worker; check "
				       "LIBCAMERA_IPA_MODULE_PATH and LIBCAMERA_IPA_PROXY_PATH";
		return false;
	}

	const std::string tuningFile = files->configurationFile(source->model() + ".yaml", "uncalibrated.yaml");
	if (tuningFile.empty()) {
		LOG(Acamera, Error) << "Found neither " << source->model()
				    << ".yaml nor uncalibrated.yaml; check LIBCAMERA_IPA_CONFIG_PATH";
		return false;
	}

	auto ipa = std::make_unique<Supervisor>(files->worker, files->module, tuningFile, source->model());
	std::unique_ptr<Input> input = entity->device() == isp_->entity->device()
					       ? createInlineInput(entity, isp_->entity)
					       : createMemoryInput(entity, isp_->entity);

	return addCamera(std::move(source), std::move(input), std::move(ipa), probeModes);
}

bool PipelineHandlerAcamera::addPatternGenerator(MediaEntity *entity, bool probeModes)
{
	std::unique_ptr<Source> source = createPatternSource(entity);

	return source && addCamera(std::move(source), createInlineInput(entity, isp_->entity),
				   std::make_unique<PatternControl>(), probeModes);
}

bool PipelineHandlerAcamera::addCamera(std::unique_ptr<Source> source, std::unique_ptr<Input> input,
				       std::unique_ptr<IpaLink> ipa, bool probeModes)
{
	const std::string id = source->id();

	if (!input) {
		LOG(Acamera, Error) << "No way leads from " << id << " to the ISP";
		return false;
	}

	auto camera = std::make_unique<CameraData>(this, *isp_, std::move(source), std::move(input), std::move(ipa));
	if (camera->init(probeModes))
		return false;

	const std::set<Stream *> streams = camera->streams();
	registerCamera(Camera::create(std::move(camera), id, streams));

	return true;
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
