/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * From a camera's frame to a picture
 */

#include "still/camera/conversion.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

#include <libcamera/control_ids.h>
#include <libcamera/formats.h>

#include "base/srgb.h"
#include "ipa/c55/measurements.h"
#include "ipa/controls/enumerators.h"
#include "still/camera/events.h"

namespace acamera::still {

namespace controls = libcamera::controls;
namespace formats = libcamera::formats;

using imageio::Photograph;
using libcamera::ColorSpace;

namespace {

/* By softisp::BayerOrder. */
constexpr std::array kRawFormats{ formats::SRGGB16, formats::SGRBG16, formats::SGBRG16, formats::SBGGR16 };

Photograph fromXrgb(const Pixels &pixels)
{
	Photograph photograph{ pixels.size,
			       std::vector<imageio::Rgb8>(std::size_t{ pixels.size.width } * pixels.size.height) };

	for (unsigned int y = 0; y < pixels.size.height; y++) {
		const uint8_t *from = &pixels.planes[0][std::size_t{ y } * pixels.strideBytes];

		for (imageio::Rgb8 &pixel : std::span(photograph.row(y), pixels.size.width)) {
			pixel = { from[2], from[1], from[0] };
			from += 4;
		}
	}

	return photograph;
}

Photograph fromNv12(const Pixels &pixels)
{
	using enum c55::YuvStandard;

	const bool limited = pixels.colourSpace.range == ColorSpace::Range::Limited;
	c55::YuvStandard standard = limited ? Bt601Limited : Bt601Full;
	if (pixels.colourSpace.ycbcrEncoding == ColorSpace::YcbcrEncoding::Rec709)
		standard = limited ? Bt709Limited : Bt709Full;

	const photo::FrameView view{ static_cast<int>(pixels.size.width),
				     static_cast<int>(pixels.size.height),
				     photo::Format::NV12,
				     pixels.planes[0].data(),
				     pixels.strideBytes,
				     pixels.planes[1].data(),
				     pixels.strideBytes };

	return toRgb(view, pixels.size, standard);
}

void encodeSrgb(Photograph &photograph)
{
	std::array<uint8_t, 256> table;
	for (unsigned int code = 0; code < table.size(); code++)
		table[code] = std::lround(255 * base::linearToSrgb(code / 255.0F));

	for (imageio::Rgb8 &pixel : photograph.pixels)
		pixel = { table[pixel[0]], table[pixel[1]], table[pixel[2]] };
}

imageio::Mosaic unpack(const Pixels &pixels)
{
	imageio::Mosaic mosaic;
	mosaic.size = pixels.size;
	mosaic.order =
		static_cast<softisp::BayerOrder>(std::ranges::find(kRawFormats, pixels.format) - kRawFormats.begin());
	mosaic.exifOrientation = pixels.exifOrientation;
	mosaic.samples.resize(std::size_t{ pixels.size.width } * pixels.size.height);

	for (std::size_t y = 0; y < pixels.size.height; y++)
		std::memcpy(&mosaic.samples[y * pixels.size.width], &pixels.planes[0][y * pixels.strideBytes],
			    pixels.size.width * sizeof(uint16_t));

	/* The sensor's bits, of which there are at least 8, are the top ones, and only they show how many. */
	const unsigned int used =
		std::accumulate(mosaic.samples.begin(), mosaic.samples.end(), 0x100U, std::bit_or<>());
	mosaic.whiteLevel = 0x10000 - (1 << std::countr_zero(used));

	return mosaic;
}

} /* namespace */

bool isRaw(const Pixels &pixels)
{
	return std::ranges::find(kRawFormats, pixels.format) != kRawFormats.end();
}

double clippedShare(const Pixels &pixels)
{
	/* Odd, so that it meets every colour of a raw frame. */
	constexpr std::size_t kStep = 7;
	constexpr uint8_t kClipped = 250;

	/* The second byte is green, or the top of a raw sample. */
	const std::size_t pixelBytes = isRaw(pixels) ? 2 : 4;
	if (!isRaw(pixels) && pixels.format != formats::XRGB8888)
		return 0.0;

	double clipped = 0.0;
	double count = 0.0;
	for (std::size_t y = 0; y < pixels.size.height; y += kStep) {
		for (std::size_t x = 0; x < pixels.size.width; x += kStep, count++)
			clipped += pixels.planes[0][y * pixels.strideBytes + x * pixelBytes + 1] >= kClipped;
	}

	return clipped / count;
}

Photograph toPhotograph(const Pixels &pixels)
{
	if (pixels.format != formats::XRGB8888 && pixels.format != formats::NV12)
		throw Error("the camera gives " + pixels.format.toString() +
			    "; only XRGB8888, NV12 and 16-bit Bayer can be used");

	Photograph photograph = pixels.format == formats::NV12 ? fromNv12(pixels) : fromXrgb(pixels);
	if (pixels.colourSpace.transferFunction == ColorSpace::TransferFunction::Linear)
		encodeSrgb(photograph);

	return imageio::turnUpright(std::move(photograph), pixels.exifOrientation);
}

imageio::Exif exifOf(const Frame &frame, const std::string &model, const Calibration &calibration)
{
	imageio::Exif exif;
	exif.make = "acamera";
	exif.model = model;
	exif.time = std::chrono::system_clock::now() - (bootClock() - frame.start);

	if (frame.exposureTime().count()) {
		exif.exposureSeconds = std::chrono::duration<float>(frame.exposureTime()).count();
		exif.iso = calibration.iso(frame.gain());
		exif.exposureMode = imageio::Exif::ExposureMode::Automatic;
	}

	if (const float dioptres = frame.metadata.get(controls::LensPosition).value_or(0); dioptres > 0)
		exif.distanceMetres = 1 / dioptres;

	return exif;
}

Negative::Negative(const Frame &frame, const imageio::Exif &exif, const Calibration &calibration)
	: mosaic(unpack(frame.still))
{
	const libcamera::ControlList &metadata = frame.metadata;
	const core::Tuning &tuning = calibration.tuning;

	/* Metadata gives the sensor's digital gain and the ISP's as one. The sensor's share is in the samples. */
	mosaic.gain = std::max(frame.digitalGain() / tuning.agc.routes.maxSensorDigitalGain, 1.0);
	mosaic.exif = exif;
	if (mosaic.exif.iso)
		*mosaic.exif.iso /= mosaic.gain;

	if (const auto black = metadata.get(controls::SensorBlackLevels))
		mosaic.blackLevel = imageio::Rgb{ static_cast<float>((*black)[0]), ((*black)[1] + (*black)[2]) / 2.0F,
						  static_cast<float>((*black)[3]) };

	if (const auto gains = metadata.get(controls::ColourGains)) {
		if (const auto &inSensor = calibration.sensor.traits.whiteBalance)
			recipe.sensorBalance = { std::clamp<double>((*gains)[0], 1, inSensor->maxGain),
						 std::clamp<double>((*gains)[1], 1, inSensor->maxGain) };

		mosaic.neutral = imageio::Rgb{ static_cast<float>(recipe.sensorBalance.red / (*gains)[0]), 1,
					       static_cast<float>(recipe.sensorBalance.blue / (*gains)[1]) };
	}

	/* A driver with no colour matrix reports none, and the tuning gives the one that it would have had. */
	if (const auto matrix = metadata.get(controls::ColourCorrectionMatrix)) {
		std::ranges::copy(*matrix, mosaic.matrix.emplace().begin());
	} else if (const auto kelvin = metadata.get(controls::ColourTemperature)) {
		core::Ccm ccm(tuning.colour);
		ccm.configure({ core::Sensor(mosaic.size), c55::ispInfo({}) });
		std::ranges::copy(ccm.prepare({}, *kelvin, frame.gain()), mosaic.matrix.emplace().begin());
	}

	recipe.tone = static_cast<core::WdrMode>(metadata.get(controls::WdrMode).value_or(controls::WdrOff));
}

} /* namespace acamera::still */
