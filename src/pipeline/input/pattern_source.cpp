/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's test pattern generator
 */

#include <linux/media-bus-format.h>

#include <libcamera/property_ids.h>

#include "libcamera/internal/sysfs.h"
#include "libcamera/internal/v4l2_subdevice.h"

#include "pipeline/device/control_events.h"
#include "pipeline/input/source.h"

namespace libcamera::acamera {

namespace {

/* It makes any size, so these stand in for a sensor's modes. */
constexpr Size kSizes[] = { { 640, 480 }, { 1280, 720 }, { 1920, 1080 }, { 3840, 2160 } };
constexpr Size kArray = kSizes[std::size(kSizes) - 1];

/* In the driver's menu. Its default, the flat field, shows nothing. */
constexpr int32_t kVerticalBars = 3;

/* CameraSensor refuses it, as it has no exposure or gain. */
class PatternSource : public Source
{
public:
	explicit PatternSource(MediaEntity *entity)
		: device_(entity), events_(entity->deviceNode()), model_(entity->name()),
		  properties_(properties::properties)
	{
	}

	int init() override;

	const std::string &id() const override { return id_; }
	const std::string &model() const override { return model_; }
	const ControlList &properties() const override { return properties_; }
	ipc::Hardware hardware() override { return {}; }
	ipc::SensorTiming timing() override;

	std::vector<SourceMode> listModes(Probing probing) override;

	Transform adjustOrientation(Orientation &orientation) const override
	{
		orientation = Orientation::Rotate0;
		return Transform::Identity;
	}

	BayerFormat::Order bayerOrder(Transform) const override { return BayerFormat::RGGB; }

	int setMode(const SourceMode &mode, Transform transform, V4L2SubdeviceFormat &format) override;
	int sensorInfo(ipc::SensorMode &mode) override;

	SensorTimeline::WriteTimes write(SensorTimeline::Writes &writes) override
	{
		writeControl(device_, V4L2_CID_VBLANK, writes[SensorTimeline::Vblank]);
		events_.read();

		SensorTimeline::WriteTimes times;
		times[SensorTimeline::Vblank] = events_.changedAt(V4L2_CID_VBLANK);
		return times;
	}

private:
	V4L2Subdevice device_;
	ControlEvents events_;
	std::string id_;
	std::string model_;
	ControlList properties_;
};

int PatternSource::init()
{
	const int ret = device_.open();
	if (ret)
		return ret;

	events_.subscribe(std::array<uint32_t, 1>{ V4L2_CID_VBLANK });

	/* The ISP's place in the firmware tells the generators of several ISPs apart. */
	const std::string firmwareNode = sysfs::firmwareNodePath(device_.devicePath());
	id_ = (firmwareNode.empty() ? device_.devicePath() : firmwareNode) + "/tpg";

	/* It has no Location. As an external camera, Android would offer it to every application. */
	properties_.set(properties::Model, model_);
	properties_.set(properties::Rotation, 0);
	properties_.set(properties::PixelArraySize, kArray);
	properties_.set(properties::PixelArrayActiveAreas, { Rectangle(kArray) });
	properties_.set(properties::draft::ColorFilterArrangement, properties::draft::RGGB);

	return 0;
}

/* The driver switches the pattern on only after it has written the first frame's registers. */
ipc::SensorTiming PatternSource::timing()
{
	return { .exposureDelay = 1, .gainDelay = 1, .blankingDelay = 1, .badFirstFrames = 1 };
}

std::vector<SourceMode> PatternSource::listModes([[maybe_unused]] Probing probing)
{
	std::vector<SourceMode> modes;
	for (const Size &size : kSizes)
		modes.push_back({ MEDIA_BUS_FMT_SRGGB20_1X20, c55::kRawBits, size, size.width, kArray });

	return modes;
}

int PatternSource::setMode(const SourceMode &mode, [[maybe_unused]] Transform transform, V4L2SubdeviceFormat &format)
{
	std::optional<int32_t> pattern = kVerticalBars;
	writeControl(device_, V4L2_CID_TEST_PATTERN, pattern);

	format = { mode.code, mode.size, ColorSpace::Raw };
	return device_.setFormat(0, &format);
}

int PatternSource::sensorInfo(ipc::SensorMode &mode)
{
	V4L2SubdeviceFormat format;

	const int ret = device_.getFormat(0, &format);
	if (ret)
		return ret;

	mode.size = format.size;
	mode.ispWidth = format.size.width;
	mode.activeArea = kArray;
	mode.analogCrop = Rectangle(kArray);

	return readTiming(device_, mode);
}

} /* namespace */

std::unique_ptr<Source> createPatternSource(MediaEntity *entity)
{
	return std::make_unique<PatternSource>(entity);
}

} /* namespace libcamera::acamera */
