/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The pictures in the HAL's buffers
 */

#include "pictures.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>
#include <stdexcept>

#include <hardware/camera3.h>

#include "base/srgb.h"
#include "imageio/writer.h"

namespace acamera::android {

namespace {

imageio::Photograph fromJpeg(std::span<const uint8_t> bytes, const std::filesystem::path &file)
{
	camera3_jpeg_blob_t trailer;
	std::memcpy(&trailer, bytes.last(sizeof(trailer)).data(), sizeof(trailer));
	if (trailer.jpeg_blob_id != CAMERA3_JPEG_BLOB_ID || trailer.jpeg_size > bytes.size() - sizeof(trailer))
		throw std::runtime_error("The buffer does not end with a JPEG's size");

	std::ofstream(file, std::ios::binary).write(reinterpret_cast<const char *>(bytes.data()), trailer.jpeg_size);

	return imageio::readPhotograph(file);
}

imageio::Photograph fromNv12(const GraphicBuffer &buffer, const std::filesystem::path &file)
{
	const auto code = [](double value) { return static_cast<uint8_t>(std::lround(std::clamp(value, 0.0, 255.0))); };
	const std::span<const uint8_t> bytes = buffer.bytes();
	imageio::Photograph photograph{ { buffer.width, buffer.height }, {} };

	for (std::size_t y = 0; y < buffer.height; y++) {
		for (std::size_t x = 0; x < buffer.width; x++) {
			const std::size_t chroma = (buffer.height + y / 2) * buffer.width + x / 2 * 2;
			const double luma = bytes[y * buffer.width + x];
			const double blue = luma + 1.772 * (bytes[chroma] - 128);
			const double red = luma + 1.402 * (bytes[chroma + 1] - 128);

			photograph.pixels.push_back(
				{ code(red), code((luma - 0.299 * red - 0.114 * blue) / 0.587), code(blue) });
		}
	}

	imageio::writePng(file, photograph.size, photograph.samples());

	return photograph;
}

} /* namespace */

imageio::Photograph develop(const GraphicBuffer &buffer, const std::string &name)
{
	const std::filesystem::path folder = "pictures";
	std::filesystem::create_directories(folder);

	return buffer.format == HAL_PIXEL_FORMAT_BLOB ? fromJpeg(buffer.bytes(), folder / (name + ".jpg"))
						      : fromNv12(buffer, folder / (name + ".png"));
}

rig::Colour meanColour(const imageio::Photograph &photograph, const rig::Area &area)
{
	constexpr unsigned int kSamplesPerSide = 16;

	const auto pixel = [](double start, double length, unsigned int sample, unsigned int pixels) {
		return static_cast<unsigned int>((start + length * (sample + 0.5) / kSamplesPerSide) * pixels);
	};
	const auto share = [](uint8_t code) {
		return base::srgbToLinear(code / 255.0F) / (kSamplesPerSide * kSamplesPerSide);
	};

	rig::Colour mean;
	for (unsigned int row = 0; row < kSamplesPerSide; row++) {
		const imageio::Rgb8 *pixels = photograph.row(pixel(area.y, area.height, row, photograph.size.height));

		for (unsigned int column = 0; column < kSamplesPerSide; column++) {
			const auto [r, g, b] = pixels[pixel(area.x, area.width, column, photograph.size.width)];
			mean = { mean.r + share(r), mean.g + share(g), mean.b + share(b) };
		}
	}

	return mean;
}

} /* namespace acamera::android */
