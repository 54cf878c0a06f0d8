/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Small picture files of every format
 */

#include "samples.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include <ImfRgbaFile.h>

#include "base/srgb.h"
#include "imageio/writer.h"

#include "support/scratch_folder.h"

namespace acamera::imageio::samples {

namespace {

using namespace std::string_literals;

void append(std::string &bytes, uint32_t value, unsigned int count, bool bigEndian = false)
{
	for (unsigned int i = 0; i < count; i++)
		bytes += static_cast<char>(value >> 8 * (bigEndian ? count - 1 - i : i));
}

template<typename Code> std::vector<Code> srgbCodes()
{
	std::vector<Code> codes;

	for (unsigned int i = 0; i < kSize.width * kSize.height; i++) {
		for (float light : lightAt(i % kSize.width, i / kSize.width))
			codes.push_back(std::lround(base::linearToSrgb(light) * static_cast<Code>(-1)));
	}

	return codes;
}

template<typename Code> std::string png()
{
	const test::ScratchFolder folder;
	writePng(folder.path() / "f", kSize, srgbCodes<Code>());

	return folder.read("f");
}

std::string pfm(bool bigEndian)
{
	std::string bytes = bigEndian ? "PF\r\n# made by hand\r\n48 32\r\n1.0\r\n" : "PF\n48 32\n-1.0\n";

	for (unsigned int y = kSize.height; y-- > 0;) {
		for (unsigned int x = 0; x < kSize.width; x++) {
			for (float light : lightAt(x, y))
				append(bytes, std::bit_cast<uint32_t>(light), 4, bigEndian);
		}
	}

	return bytes;
}

std::string radiance(bool runLengths)
{
	const auto component = [](unsigned int x, unsigned int y, unsigned int c) {
		return static_cast<char>(c < 3 ? std::lround(lightAt(x, y)[c] * 256) : 128);
	};
	const unsigned int half = kSize.width / 2;
	std::string bytes = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 32 +X 48\n";

	for (unsigned int y = 0; y < kSize.height; y++) {
		if (!runLengths) {
			for (unsigned int i = 0; i < 4 * kSize.width; i++)
				bytes += component(i / 4, y, i % 4);
			continue;
		}

		/* A run for the left half, and literal bytes for the right. */
		append(bytes, 0x02020000 | kSize.width, 4, true);
		for (unsigned int c = 0; c < 4; c++) {
			bytes += { static_cast<char>(128 + half), component(0, y, c), static_cast<char>(half) };
			bytes.append(half, component(half, y, c));
		}
	}

	return bytes;
}

std::string exr(Imf::RgbaChannels channels)
{
	const test::ScratchFolder folder;
	std::vector<Imf::Rgba> pixels;

	for (unsigned int i = 0; i < kSize.width * kSize.height; i++) {
		const Rgb light = lightAt(i % kSize.width, i / kSize.width);
		pixels.emplace_back(light[0], light[1], light[2]);
	}

	{
		Imf::RgbaOutputFile file((folder.path() / "f").c_str(), kSize.width, kSize.height, channels);
		file.setFrameBuffer(pixels.data(), 1, kSize.width);
		file.writePixels(kSize.height);
	}

	return folder.read("f");
}

} /* namespace */

Rgb lightAt(unsigned int x, unsigned int y, base::Size size)
{
	constexpr Rgb kQuadrants[] = {
		{ 0.5f, 0.25f, 0.125f }, { 0.125f, 0.5f, 0.25f }, { 0.25f, 0.125f, 0.75f }, { 0, 0, 0 }
	};

	return kQuadrants[2 * x / size.width + 2 * (2 * y / size.height)];
}

std::string jpeg(unsigned int exifOrientation)
{
	const test::ScratchFolder folder;
	writeJpeg(folder.path() / "f", kSize, srgbCodes<uint8_t>(), 98);

	std::string exif = "\xff\xe1\0\x22"
			   "Exif\0\0II*\0\x08\0\0\0\1\0\x12\1\3\0\1\0\0\0"s;
	append(exif, exifOrientation, 4);
	append(exif, 0, 4);
	return folder.read("f").insert(2, exif);
}

std::string bayer(softisp::BayerOrder order, base::Size size)
{
	constexpr unsigned int kColours[4][4] = { { 0, 1, 1, 2 }, { 1, 0, 2, 1 }, { 1, 2, 0, 1 }, { 2, 1, 1, 0 } };

	std::string bytes;

	for (unsigned int y = 0; y < size.height; y++) {
		for (unsigned int x = 0; x < size.width; x++) {
			const float light = lightAt(x, y, size)[kColours[static_cast<int>(order)][y % 2 * 2 + x % 2]];
			append(bytes, kBlackCode + std::lround(light * (kWhiteCode - kBlackCode)), 2);
		}
	}

	return bytes;
}

std::string dng(base::Size size)
{
	enum Type : uint8_t {
		Byte = 1,
		Ascii = 2,
		Short = 3,
		Long = 4
	};
	struct Tag {
		uint16_t id;
		Type type;
		uint32_t count;
		uint32_t value;
	};

	const std::string samples = bayer(softisp::BayerOrder::GRBG);
	const Tag tags[] = {
		{ 254, Long, 1, 0 },
		{ 256, Long, 1, size.width },
		{ 257, Long, 1, size.height },
		{ 258, Short, 1, 16 }, /* Bits a sample. */
		{ 259, Short, 1, 1 }, /* Not compressed. */
		{ 262, Short, 1, 32803 }, /* A mosaic. */
		{ 271, Ascii, 2, 'A' }, /* Make and model. */
		{ 272, Ascii, 2, 'B' },
		{ 273, Long, 1, 256 }, /* Where the samples are. */
		{ 277, Short, 1, 1 },
		{ 279, Long, 1, static_cast<uint32_t>(samples.size()) },
		{ 33421, Short, 2, 0x00020002 }, /* The pattern's size and colours. */
		{ 33422, Byte, 4, 0x01020001 },
		{ 50706, Byte, 4, 0x0401 }, /* DNG 1.4. */
		{ 50714, Short, 1, kBlackCode },
		{ 50717, Short, 1, kWhiteCode },
	};

	std::string bytes = "II*\0\x08\0\0\0"s;
	append(bytes, std::size(tags), 2);

	for (const Tag &tag : tags) {
		append(bytes, tag.id, 2);
		append(bytes, tag.type, 2);
		append(bytes, tag.count, 4);
		append(bytes, tag.value, 4);
	}

	bytes.resize(256);
	return bytes + samples;
}

std::vector<File> everyFormat()
{
	return {
		{ "8.png", png<uint8_t>(), 0.004f },
		{ "16.png", png<uint16_t>(), 1e-4f },
		{ "a.jpg", jpeg(1), 0.02f },
		{ "little.pfm", pfm(false), 0 },
		{ "big.pfm", pfm(true), 0 },
		{ "flat.hdr", radiance(false), 0.002f },
		{ "runs.hdr", radiance(true), 0.002f },
		{ "rgb.exr", exr(Imf::WRITE_RGBA), 0 },
		{ "chroma.exr", exr(Imf::WRITE_YC), 0.06f },
		{ "a.dng", dng(), 0.001f },
		{ "a_48x32_12bit_BGGR.raw", bayer(softisp::BayerOrder::BGGR), 0.001f },
	};
}

bool holdsOnlyLight(const Picture &picture)
{
	return std::ranges::all_of(picture.pixels, [](const Rgb &pixel) {
		return std::ranges::all_of(pixel, [](float sample) { return std::isfinite(sample) && sample >= 0; });
	});
}

} /* namespace acamera::imageio::samples */
