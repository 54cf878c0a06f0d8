/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A camera sensor and its lens
 */

#include <libcamera/ipa/core_ipa_interface.h>

#include "libcamera/internal/camera_lens.h"
#include "libcamera/internal/camera_sensor.h"
#include "libcamera/internal/media_object.h"
#include "libcamera/internal/v4l2_subdevice.h"

#include "pipeline/device/control_events.h"
#include "pipeline/input/source.h"

namespace libcamera::acamera {

namespace {

bool isSingleNumber(const ControlId &id)
{
	return !id.isArray() && (id.type() == ControlTypeInteger32 || id.type() == ControlTypeBool);
}

class SensorSource : public Source
{
public:
	explicit SensorSource(MediaEntity *entity) : entity_(entity), sensorEvents_(entity->deviceNode()) {}

	int init() override;

	const std::string &id() const override { return sensor_->id(); }
	const std::string &model() const override { return sensor_->model(); }
	const ControlList &properties() const override { return sensor_->properties(); }
	ipc::Hardware hardware() override;
	ipc::SensorTiming timing() override;
	void setTiming(const ipc::SensorTiming &timing) override;

	std::vector<SourceMode> listModes(Probing probing) override;

	Transform adjustOrientation(Orientation &orientation) const override
	{
		return sensor_->computeTransform(&orientation);
	}

	BayerFormat::Order bayerOrder(Transform transform) const override { return sensor_->bayerOrder(transform); }

	int setMode(const SourceMode &mode, Transform transform, V4L2SubdeviceFormat &format) override;
	int sensorInfo(ipc::SensorMode &mode) override;
	SensorTimeline::WriteTimes write(SensorTimeline::Writes &writes) override;
	int moveLens(int32_t code) override;
	std::optional<Timestamp> takeLensMoveTime() override;
	std::optional<int32_t> readTemperature() override;

private:
	void probeMode(SourceMode &mode);

	MediaEntity *entity_;
	std::unique_ptr<CameraSensor> sensor_;
	ControlEvents sensorEvents_;
	std::optional<ControlEvents> lensEvents_;
	Transform transform_ = Transform::Identity;

	/* By channel. Blanking goes first and alone, because it sets the exposure's range. */
	std::array<uint32_t, SensorTimeline::kChannels> controlIds_{ V4L2_CID_VBLANK, V4L2_CID_EXPOSURE,
								     V4L2_CID_ANALOGUE_GAIN, V4L2_CID_DIGITAL_GAIN,
								     V4L2_CID_TEST_PATTERN };
	uint32_t temperatureId_ = 0;
};

int SensorSource::init()
{
	sensor_ = CameraSensorFactoryBase::create(entity_);
	if (!sensor_) {
		LOG(Acamera, Error) << "libcamera cannot drive the sensor '" << entity_->name() << "'";
		return -ENODEV;
	}

	for (const MediaEntity *ancillary : entity_->ancillaryEntities()) {
		if (ancillary->function() == MEDIA_ENT_F_LENS && sensor_->focusLens()) {
			lensEvents_.emplace(ancillary->deviceNode());
			lensEvents_->subscribe(std::array<uint32_t, 1>{ V4L2_CID_FOCUS_ABSOLUTE });
		}
	}

	return 0;
}

ipc::Hardware SensorSource::hardware()
{
	ipc::Hardware hardware;

	if (const CameraLens *lens = sensor_->focusLens()) {
		const ControlInfo &focus = lens->controls().at(V4L2_CID_FOCUS_ABSOLUTE);

		hardware.minFocusCode = focus.min().get<int32_t>();
		hardware.maxFocusCode = focus.max().get<int32_t>();
		hardware.hasLens = hardware.maxFocusCode > hardware.minFocusCode;
	}

	const ControlInfoMap &controls = sensor_->controls();
	if (controls.count(V4L2_CID_TEST_PATTERN))
		hardware.maxTestPatternCode = controls.at(V4L2_CID_TEST_PATTERN).max().get<int32_t>();

	hardware.hasBalanceGains = controls.count(V4L2_CID_RED_BALANCE) && controls.count(V4L2_CID_BLUE_BALANCE);
	for (const auto &[id, info] : controls) {
		if (V4L2_CTRL_DRIVER_PRIV(id->id()) && isSingleNumber(*id))
			hardware.privateControls.push_back({ id->id(), id->name() });
	}

	return hardware;
}

ipc::SensorTiming SensorSource::timing()
{
	const CameraSensorProperties::SensorDelays &known = sensor_->sensorDelays();

	return { .exposureDelay = known.exposureDelay,
		 .gainDelay = known.gainDelay,
		 .blankingDelay = known.vblankDelay };
}

void SensorSource::setTiming(const ipc::SensorTiming &timing)
{
	controlIds_[SensorTimeline::ConversionGain] = timing.conversionGainControl;
	controlIds_[SensorTimeline::RedBalance] = timing.balanceInSensor ? V4L2_CID_RED_BALANCE : 0;
	controlIds_[SensorTimeline::BlueBalance] = timing.balanceInSensor ? V4L2_CID_BLUE_BALANCE : 0;
	temperatureId_ = timing.temperatureControl;

	sensorEvents_.subscribe(controlIds_);
}

std::vector<SourceMode> SensorSource::listModes(Probing probing)
{
	std::vector<SourceMode> modes;

	for (unsigned int code : sensor_->mbusCodes()) {
		const BayerFormat &bayer = BayerFormat::fromMbusCode(code);
		if (!bayer.isValid() || bayer.order == BayerFormat::MONO)
			continue;

		for (const Size &size : sensor_->sizes(code)) {
			modes.push_back({ code, bayer.bitDepth, size, size.width, sensor_->resolution() });
			if (probing == Probing::Allowed)
				probeMode(modes.back());
		}
	}

	return modes;
}

void SensorSource::probeMode(SourceMode &mode)
{
	V4L2SubdeviceFormat format;
	ipc::SensorMode probed;

	if (setMode(mode, Transform::Identity, format) || sensorInfo(probed))
		return;

	const double pixels = double(probed.lineLength) * (probed.size.height + probed.minVblank);

	mode.fieldOfView = probed.analogCrop.size();
	mode.minFrameDuration = std::chrono::duration<double>(pixels / probed.pixelRate);
}

int SensorSource::setMode(const SourceMode &mode, Transform transform, V4L2SubdeviceFormat &format)
{
	format = { mode.code, mode.size, ColorSpace::Raw };

	const int ret = sensor_->setFormat(&format, transform);
	if (ret)
		return ret;

	transform_ = transform;

	/* The code itself may differ, since flips can change the Bayer order. */
	if (format.size != mode.size || BayerFormat::fromMbusCode(format.code).bitDepth != mode.bitDepth) {
		LOG(Acamera, Error) << model() << " gave " << format << " when asked for " << mode.size << " at "
				    << mode.bitDepth << " bits";
		return -EINVAL;
	}

	return 0;
}

int SensorSource::sensorInfo(ipc::SensorMode &mode)
{
	IPACameraSensorInfo info;

	const int ret = sensor_->sensorInfo(&info);
	if (ret)
		return ret;

	mode.size = info.outputSize;
	mode.ispWidth = info.outputSize.width;
	mode.activeArea = info.activeAreaSize;
	mode.analogCrop = info.analogCrop;
	mode.hflip = !!(transform_ & Transform::HFlip);
	mode.vflip = !!(transform_ & Transform::VFlip);

	const ControlInfo &gain = sensor_->controls().at(V4L2_CID_ANALOGUE_GAIN);
	mode.minGainCode = gain.min().get<int32_t>();
	mode.maxGainCode = gain.max().get<int32_t>();

	/* V4L2 fixes no scale for it, but drivers default to a gain of 1. */
	const auto digital = sensor_->controls().find(V4L2_CID_DIGITAL_GAIN);
	if (digital != sensor_->controls().end()) {
		mode.unityDigitalGainCode = digital->second.def().get<int32_t>();
		mode.maxDigitalGainCode = digital->second.max().get<int32_t>();
	}

	return readTiming(*sensor_->device(), mode);
}

SensorTimeline::WriteTimes SensorSource::write(SensorTimeline::Writes &writes)
{
	V4L2Subdevice &device = *sensor_->device();

	for (unsigned int channel = 0; channel < SensorTimeline::kChannels; channel++) {
		if (device.controls().count(controlIds_[channel]))
			writeControl(device, controlIds_[channel], writes[channel]);
	}

	sensorEvents_.read();

	SensorTimeline::WriteTimes times;
	for (unsigned int channel = 0; channel < SensorTimeline::kChannels; channel++) {
		if (writes[channel])
			times[channel] = sensorEvents_.changedAt(controlIds_[channel]);
	}

	return times;
}

std::optional<int32_t> SensorSource::readTemperature()
{
	V4L2Subdevice &device = *sensor_->device();
	if (!device.controls().count(temperatureId_))
		return std::nullopt;

	const ControlList values = device.getControls(std::array{ temperatureId_ });
	if (values.empty() || values.get(temperatureId_).type() != ControlTypeInteger32)
		return std::nullopt;

	return values.get(temperatureId_).get<int32_t>();
}

int SensorSource::moveLens(int32_t code)
{
	CameraLens *lens = sensor_->focusLens();

	return lens ? lens->setFocusPosition(code) : -ENODEV;
}

std::optional<Timestamp> SensorSource::takeLensMoveTime()
{
	if (!lensEvents_)
		return std::nullopt;

	lensEvents_->read();
	return lensEvents_->changedAt(V4L2_CID_FOCUS_ABSOLUTE);
}

} /* namespace */

std::unique_ptr<Source> createSensorSource(MediaEntity *entity)
{
	return std::make_unique<SensorSource>(entity);
}

} /* namespace libcamera::acamera */
