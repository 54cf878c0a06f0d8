/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading and writing picture files
 */

#include "imageio/picture.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include <gmock/gmock.h>
#include <png.h>

#include "imageio/mosaic.h"
#include "imageio/writer.h"

#include "samples.h"
#include "support/scratch_folder.h"

namespace acamera::imageio {

namespace {

using namespace std::string_literals;
using samples::kSize;
using testing::ElementsAre;
using testing::FloatNear;
using testing::HasSubstr;
using testing::Pointwise;
using testing::StartsWith;

constexpr ReadOptions kKnownBlack{ false, samples::kBlackCode };

class Pictures : public testing::Test
{
protected:
	/* As a new file, because ext4 writes one that replaces old contents to the disk at once. */
	std::filesystem::path write(std::string_view name, std::string_view bytes) const
	{
		std::filesystem::remove(folder_.path() / name);
		return folder_.write(name, bytes);
	}

	Picture load(std::string_view name, std::string_view bytes, const ReadOptions &options = {})
	{
		return read(write(name, bytes), options);
	}

	static std::string refusal(const std::filesystem::path &file)
	{
		std::string error;
		try {
			read(file);
		} catch (const base::Error &failure) {
			error = failure.what();
		}

		EXPECT_THAT(error, AllOf(StartsWith(file.string() + ": "), Not(HasSubstr("\n"))));
		return error;
	}

	std::string refusal(std::string_view name, std::string_view bytes) { return refusal(write(name, bytes)); }

	std::string png(uint32_t format, uint32_t width, uint32_t height, const uint8_t *codes)
	{
		png_image image{};
		image.version = PNG_IMAGE_VERSION;
		image.format = format;
		image.width = width;
		image.height = height;

		EXPECT_TRUE(png_image_write_to_file(&image, (folder_.path() / "f").c_str(), 0, codes, 0, nullptr));
		return folder_.read("f");
	}

	static void expectQuadrants(const Picture &picture, float tolerance)
	{
		ASSERT_EQ(picture.size, kSize);

		for (unsigned int y : { 4, 27 }) {
			for (unsigned int x : { 6, 7, 40, 41 })
				EXPECT_THAT(picture.row(y)[x], Pointwise(FloatNear(tolerance), samples::lightAt(x, y)));
		}
	}

	test::ScratchFolder folder_;
};

TEST_F(Pictures, EveryFormatGivesTheSameLight)
{
	for (const samples::File &file : samples::everyFormat()) {
		SCOPED_TRACE(file.name);
		const bool headerless = file.name.ends_with(".raw");
		const Picture picture = load(file.name, file.bytes, headerless ? kKnownBlack : ReadOptions{});

		expectQuadrants(picture, file.tolerance);
		EXPECT_EQ(picture.raw, headerless || file.name.ends_with(".dng"));
	}
}

TEST_F(Pictures, ContentCountsForMoreThanTheExtension)
{
	expectQuadrants(load("really-jpeg.png", samples::jpeg(1)), 0.02f);
	EXPECT_TRUE(isPicture(folder_.write("no-extension", samples::jpeg(1))));
	EXPECT_FALSE(isPicture(folder_.write("scene.yaml", "chart: grey\n")));
}

TEST_F(Pictures, ExifOrientationIsApplied)
{
	/* Where the stored top left quadrant ends up. */
	constexpr bool kRight[] = { false, true, true, false, false, true, true, false };
	constexpr bool kBottom[] = { false, false, true, true, false, false, true, true };

	for (unsigned int i = 0; i < 8; i++) {
		const Picture picture = load("a.jpg", samples::jpeg(i + 1));
		const auto [width, height] = picture.size;

		EXPECT_EQ(width, i < 4 ? kSize.width : kSize.height);
		EXPECT_THAT(picture.row(kBottom[i] ? height - 1 : 0)[kRight[i] ? width - 1 : 0],
			    Pointwise(FloatNear(0.02f), samples::lightAt(0, 0)))
			<< i + 1;
	}
}

TEST_F(Pictures, GreyTransparentAndLinearPng)
{
	constexpr uint8_t kCodes[] = { 128, 255, 255, 0 };
	const std::string bytes = png(PNG_FORMAT_GA, 2, 1, kCodes);

	EXPECT_THAT(load("a.png", bytes).pixels[0], testing::Each(FloatNear(0.2159f, 1e-4f)));
	EXPECT_THAT(load("a.png", bytes).pixels[1], testing::Each(0.18f));
	EXPECT_FLOAT_EQ(load("a.png", bytes, { true, {} }).pixels[0][1], 128 / 255.0f);
}

TEST_F(Pictures, InvalidFloatsBecomeLight)
{
	using Limits = std::numeric_limits<float>;
	const float values[] = { Limits::quiet_NaN(), -1, Limits::infinity(), 7 };
	const Picture picture =
		load("a.pfm", "Pf 4 1 -1\n"s.append(reinterpret_cast<const char *>(values), sizeof(values)));

	EXPECT_THAT(picture.pixels, ElementsAre(Rgb{}, Rgb{}, Rgb{ 7, 7, 7 }, Rgb{ 7, 7, 7 }));
}

TEST_F(Pictures, HeaderlessNameGivesTheLayout)
{
	const char *names[] = { "48x32_12bit_RGGB.raw", "a_b_48x32_12bits_grbg.raw", "a_48X32_12BIT_GBRG.RAW" };

	for (int order = 0; order < 3; order++)
		expectQuadrants(
			load(names[order], samples::bayer(static_cast<softisp::BayerOrder>(order)), kKnownBlack),
			0.001f);

	EXPECT_THAT(load("a_2x2_8bit_RGGB.raw", "\x33\x33\x33\x33").pixels[3], testing::Each(FloatNear(0.2f, 1e-5f)));

	const std::string bytes = samples::bayer(softisp::BayerOrder::RGGB);
	EXPECT_THAT(refusal("a.raw", bytes), HasSubstr("_WxH_Nbit_PATTERN.raw"));
	EXPECT_THAT(refusal("a_48x30_12bit_RGGB.raw", bytes), HasSubstr("calls for 2880 bytes, and it has 3072"));
	EXPECT_THAT(refusal("a_48x32_10bit_RGGB.raw", bytes), HasSubstr("exceed the 10 bits"));
	EXPECT_THAT(refusal("a_48x32_20bit_RGGB.raw", bytes), HasSubstr("expected 8 to 16"));
}

TEST_F(Pictures, BlackLevelIsStatedOrEstimated)
{
	const Mosaic stated = readMosaic(folder_.write("a.dng", samples::dng()));
	EXPECT_EQ(stated.order, softisp::BayerOrder::GRBG);
	EXPECT_EQ(stated.whiteLevel, samples::kWhiteCode);
	EXPECT_THAT(stated.blackLevel.value_or(Rgb{}), testing::Each(samples::kBlackCode));

	/* Shadows but no black, under a light that the channels answer unequally. */
	Mosaic ramp;
	ramp.size = { 256, 64 };
	ramp.whiteLevel = 4095;
	for (unsigned int i = 0; i < 256 * 64; i++)
		ramp.samples.push_back(200 + (20 + i % 256) * (colourAt(ramp.order, i % 256, i / 256) == 1 ? 8 : 4));

	EXPECT_NEAR(estimateBlackLevel(ramp), 200, 5);
}

TEST_F(Pictures, UnreadableFilesNameTheCause)
{
	EXPECT_THAT(refusal(folder_.path() / "absent.png"), HasSubstr("No such file"));
	EXPECT_THAT(refusal(folder_.path()), HasSubstr("folder"));
	EXPECT_THAT(refusal("a.png", ""), HasSubstr("empty"));
	EXPECT_THAT(refusal("a.png", "<html>"), HasSubstr("not a picture"));
	EXPECT_THAT(refusal("a.gif", "GIF89a"), HasSubstr("GIF files cannot be read"));
	EXPECT_THAT(refusal("a.pfm", "PF\n0 5\n-1\nx"), HasSubstr("no pixels"));
}

TEST_F(Pictures, OversizedFilesAreRefused)
{
	std::string jpeg = samples::jpeg(1);
	jpeg.replace(jpeg.find("\xff\xc0") + 5, 4, "\xf0\xf0\xf0\xf0");

	std::string exr = samples::everyFormat()[7].bytes;
	exr.replace(exr.find("dataWindow\0box2i"s) + 29, 4, "\xff\xff\xff\x7f");

	const std::vector<uint8_t> row(kMaxSide + 1);

	for (const std::string &bytes :
	     { jpeg, exr, png(PNG_FORMAT_GRAY, row.size(), 1, row.data()), samples::dng({ 20000, 32 }),
	       "PF\n9000 9000\n-1\nx"s, "PF\n4294967297 4294967297\n-1\nx"s, "#?RGBE\n\n-Y 1 +X 16385\nx"s })
		EXPECT_THAT(refusal("big", bytes), HasSubstr("too large; the limits are 16384"));

	EXPECT_THAT(refusal("a_99999x99999_8bit_RGGB.raw", "x"), HasSubstr("too large"));

	std::filesystem::resize_file(folder_.path() / "big", kMaxFileBytes + 1);
	EXPECT_THAT(refusal(folder_.path() / "big"), HasSubstr("the limit is 1024 MiB"));
}

TEST_F(Pictures, TruncatedFilesSaySo)
{
	for (const samples::File &file : samples::everyFormat()) {
		for (std::size_t kept = 12; kept < file.bytes.size(); kept += 1 + (file.bytes.size() - kept) / 8)
			ASSERT_THAT(refusal(file.name, file.bytes.substr(0, kept)), HasSubstr("truncated")) << kept;
	}
}

TEST_F(Pictures, MutationsGiveAValidPictureOrOneLine)
{
	std::mt19937 random(1);

	for (const samples::File &file : samples::everyFormat()) {
		for (int round = 0; round < 150; round++) {
			/* One change is near the start, where the headers are. */
			std::string bytes = file.bytes;
			for (std::size_t reach : { std::min<std::size_t>(bytes.size(), 350), bytes.size() })
				bytes[random() % reach] = random();

			const std::filesystem::path path = write(file.name, bytes);

			try {
				const Picture picture = read(path);
				ASSERT_EQ(picture.pixels.size(), picture.size.width * picture.size.height);
				ASSERT_TRUE(samples::holdsOnlyLight(picture)) << path;
			} catch (const base::Error &error) {
				ASSERT_THAT(error.what(),
					    AllOf(StartsWith(path.string() + ": "), Not(HasSubstr("\n"))));
			}
		}
	}
}

TEST_F(Pictures, AFailedWriteKeepsTheOldFile)
{
	const std::filesystem::path file = folder_.write("a.png", "old");
	const std::vector<uint8_t> pixel{ 1, 2, 3 };

	EXPECT_THAT(
		[&] {
			writePng(file, { 2, 2 }, pixel);
		},
		testing::ThrowsMessage<base::Error>(StartsWith(file.string() + ": the number of samples")));
	EXPECT_EQ(folder_.read("a.png"), "old");

	EXPECT_THAT(
		[&] {
			writeJpeg(folder_.path() / "absent/a.jpg", { 1, 1 }, pixel, 90);
		},
		testing::ThrowsMessage<base::Error>(HasSubstr("absent/a.jpg: No such file")));
}

} /* namespace */

} /* namespace acamera::imageio */
