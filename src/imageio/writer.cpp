/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Writing PNG and JPEG
 */

#include "imageio/writer.h"

#include <bit>
#include <functional>

#include <png.h>

#include "base/whole_file.h"
#include "imageio/decoders.h"
#include "imageio/jpeg_errors.h"

namespace acamera::imageio {

namespace {

struct Samples {
	const uint8_t *row(unsigned int y) const
	{
		return static_cast<const uint8_t *>(data) + std::size_t{ y } * size.width * 3 * bitDepth / 8;
	}

	base::Size size;
	const void *data;
	std::size_t count;
	int bitDepth;
	std::string exif{};
};

/* JPEG's blocks start with "Exif\0\0", and PNG's do not. */
constexpr std::size_t kExifPrefixBytes = 6;

Samples samplesOf(const Photograph &photograph)
{
	return { photograph.size, photograph.samples().data(), photograph.samples().size(), 8,
		 photograph.exif.encode(photograph.size) };
}

bool encodePng(std::FILE *stream, const Samples &samples)
{
	png_structp png = png_create_write_struct(
		PNG_LIBPNG_VER_STRING, nullptr, [](png_structp self, png_const_charp) { png_longjmp(self, 1); },
		[](png_structp, png_const_charp) {});
	png_infop info = png_create_info_struct(png);

	if (!info) {
		png_destroy_write_struct(&png, nullptr);
		return false;
	}

	if (setjmp(png_jmpbuf(png))) {
		png_destroy_write_struct(&png, &info);
		return false;
	}

	png_init_io(png, stream);
	png_set_compression_level(png, 3);
	png_set_IHDR(png, info, samples.size.width, samples.size.height, samples.bitDepth, PNG_COLOR_TYPE_RGB,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	if (samples.exif.size() > kExifPrefixBytes)
		png_set_eXIf_1(png, info, samples.exif.size() - kExifPrefixBytes,
			       reinterpret_cast<png_bytep>(const_cast<char *>(&samples.exif[kExifPrefixBytes])));
	png_write_info(png, info);

	if constexpr (std::endian::native == std::endian::little)
		png_set_swap(png);

	for (unsigned int y = 0; y < samples.size.height; y++)
		png_write_row(png, samples.row(y));

	png_write_end(png, nullptr);
	png_destroy_write_struct(&png, &info);
	return true;
}

bool encodeJpeg(std::FILE *stream, const Samples &samples, int quality)
{
	JpegErrors errors;
	jpeg_compress_struct jpeg{};
	jpeg.err = &errors;

	if (setjmp(errors.escape)) {
		jpeg_destroy_compress(&jpeg);
		return false;
	}

	jpeg_create_compress(&jpeg);
	jpeg_stdio_dest(&jpeg, stream);

	jpeg.image_width = samples.size.width;
	jpeg.image_height = samples.size.height;
	jpeg.input_components = 3;
	jpeg.in_color_space = JCS_RGB;
	jpeg_set_defaults(&jpeg);
	jpeg_set_quality(&jpeg, quality, TRUE);
	jpeg.optimize_coding = TRUE;
	/* Each of the two must come first in the file. */
	jpeg.write_JFIF_header = samples.exif.empty();

	jpeg_start_compress(&jpeg, TRUE);
	if (!samples.exif.empty())
		jpeg_write_marker(&jpeg, JPEG_APP0 + 1, reinterpret_cast<const JOCTET *>(samples.exif.data()),
				  samples.exif.size());

	for (unsigned int y = 0; y < samples.size.height; y++) {
		auto *row = const_cast<uint8_t *>(samples.row(y));
		jpeg_write_scanlines(&jpeg, &row, 1);
	}

	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);
	return true;
}

using Encoder = std::function<bool(std::FILE *, const Samples &)>;

void write(const std::filesystem::path &file, const Samples &samples, const Encoder &encode)
{
	checkSize(file, samples.size.width, samples.size.height);
	if (samples.count != std::size_t{ 3 } * samples.size.width * samples.size.height)
		throw base::Error(file, "the number of samples does not match the size");

	const auto writeSamples = [&](std::FILE *stream) { return encode(stream, samples); };
	if (base::ErrorLog log; base::writeWhole(file, writeSamples, log))
		throw base::Error(log);
}

Encoder jpegEncoder(int quality)
{
	return [quality](std::FILE *stream, const Samples &samples) { return encodeJpeg(stream, samples, quality); };
}

} /* namespace */

void writePng(const std::filesystem::path &file, base::Size size, std::span<const uint8_t> rgb)
{
	write(file, { size, rgb.data(), rgb.size(), 8 }, encodePng);
}

void writePng(const std::filesystem::path &file, base::Size size, std::span<const uint16_t> rgb)
{
	write(file, { size, rgb.data(), rgb.size(), 16 }, encodePng);
}

void writeJpeg(const std::filesystem::path &file, base::Size size, std::span<const uint8_t> rgb, int quality)
{
	write(file, { size, rgb.data(), rgb.size(), 8 }, jpegEncoder(quality));
}

void writePng(const std::filesystem::path &file, const Photograph &photograph)
{
	write(file, samplesOf(photograph), encodePng);
}

void writeJpeg(const std::filesystem::path &file, const Photograph &photograph, int quality)
{
	write(file, samplesOf(photograph), jpegEncoder(quality));
}

} /* namespace acamera::imageio */
