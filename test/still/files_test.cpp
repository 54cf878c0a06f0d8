/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-still on files
 */

#include <algorithm>
#include <random>
#include <set>

#include "base/srgb.h"
#include "imageio/samples.h"
#include "imageio/writer.h"
#include "still/program.h"

namespace acamera::test {

namespace {

using testing::HasSubstr;

constexpr base::Size kSize{ 320, 240 };

/* Tiles of many levels, most of them grey. Linear, and from 0 to about `brightest`. */
imageio::Rgb lightAt(unsigned int x, unsigned int y, float brightest = 0.6F)
{
	const unsigned int tile = x / 20 * 7 + y / 20 * 13;
	const float level = brightest * std::exp2(-(tile % 9 * 0.5F));

	imageio::Rgb light{ level, level, level };
	if (tile % 5 == 0)
		light[tile % 3] *= 0.5F;

	return light;
}

class Files : public Program
{
protected:
	Photograph draw(const std::string &name, float brightest = 0.6F, float noiseCodes = 0, base::Size size = kSize)
	{
		Photograph photograph{ size, std::vector<imageio::Rgb8>(std::size_t{ size.width } * size.height) };
		photograph.exif.model = "test";
		photograph.exif.iso = 800;
		photograph.exif.exposureSeconds = brightest / 100;

		for (unsigned int y = 0; y < size.height; y++) {
			for (unsigned int x = 0; x < size.width; x++)
				std::ranges::transform(
					lightAt(x, y, brightest), photograph.row(y)[x].begin(), [&](float light) {
						return std::clamp<long>(std::lround(255 * base::linearToSrgb(light) +
										    noiseCodes * noise_(random_)),
									0, 255);
					});
		}

		if (name.ends_with(".png"))
			imageio::writePng(at(name), photograph);
		else
			imageio::writeJpeg(at(name), photograph, 98);

		return photograph;
	}

	/* As the ideal sensor sees it at 4000 K. */
	imageio::Mosaic expose(float brightest, float noiseCodes = 0)
	{
		constexpr imageio::Rgb kWhite{ 1.5189, 1, 0.5749 };

		imageio::Mosaic raw;
		raw.size = kSize;
		raw.order = softisp::BayerOrder::GBRG;
		raw.whiteLevel = 4095;
		raw.blackLevel = imageio::Rgb{ 256, 256, 256 };
		raw.neutral = kWhite;
		raw.exif.make = "test";
		raw.exif.model = "ideal";

		for (unsigned int i = 0; i < kSize.width * kSize.height; i++) {
			const unsigned int x = i % kSize.width;
			const unsigned int y = i / kSize.width;
			const unsigned int colour = imageio::colourAt(raw.order, x, y);
			const float code = 256 + 3839 * kWhite[colour] * lightAt(x, y, brightest)[colour] +
					   noiseCodes * noise_(random_);

			raw.samples.push_back(std::clamp<long>(std::lround(code), 0, 4095));
		}

		return raw;
	}

	void save(const std::string &name, const imageio::Mosaic &raw) const { imageio::writeDng(at(name), raw); }

	std::set<std::filesystem::path> listing() const
	{
		return { std::filesystem::directory_iterator(folder_.path()), {} };
	}

	std::mt19937 random_{ 1 };
	std::normal_distribution<float> noise_;
};

TEST_F(Files, ADngKeepsAllThatItWasGiven)
{
	imageio::Mosaic raw = expose(0.5);
	raw.matrix = { 1.5, -0.4, -0.1, -0.2, 1.3, -0.1, 0.0, -0.6, 1.6 };
	raw.gain = 2.5;
	raw.exifOrientation = 6;
	raw.exif.iso = 400;
	raw.exif.time = std::chrono::system_clock::from_time_t(1'700'000'000);
	save("a.dng", raw);

	const imageio::Mosaic read = loadRaw("a.dng");
	EXPECT_EQ(read.samples, raw.samples);
	EXPECT_EQ(read.order, raw.order);
	EXPECT_EQ(read.exifOrientation, 6);
	EXPECT_EQ(read.exif.iso, raw.exif.iso);
	EXPECT_EQ(read.exif.time, raw.exif.time);
	EXPECT_NEAR(read.gain, 2.5, 1e-3);
	EXPECT_THAT(read.neutral.value_or(imageio::Rgb{}), testing::Pointwise(testing::FloatNear(1e-3), *raw.neutral));
	EXPECT_THAT(read.matrix.value_or(std::array<float, 9>{}),
		    testing::Pointwise(testing::FloatNear(1e-3), *raw.matrix));

	succeed("develop a.dng -o a.jpg --keep-exposure");
	EXPECT_EQ(load("a.jpg").size, (base::Size{ kSize.height, kSize.width }));
	EXPECT_EQ(load("a.jpg").exif.iso, 1000);
}

TEST_F(Files, DevelopFindsTheExposureAndWhiteOfAFlashFrame)
{
	/* The camera's white balance was for another light. */
	imageio::Mosaic raw = expose(0.1);
	raw.neutral = imageio::Rgb{ 1, 1, 1 };
	save("a.dng", raw);

	succeed("develop a.dng -o found.png --find-white --flat");
	succeed("develop a.dng -o as-shot.png --keep-exposure --flat");

	/* This tile is grey, and about as bright as the mean. */
	const imageio::Rgb8 found = load("found.png").row(10)[130 + 60];
	const imageio::Rgb8 asShot = load("as-shot.png").row(10)[130 + 60];
	EXPECT_NEAR(found[0], found[2], 6);
	EXPECT_NEAR(found[1], found[2], 6);
	EXPECT_GT(asShot[0], 1.4 * asShot[2]);
	EXPECT_NEAR(asShot[1], 255 * base::linearToSrgb(lightAt(190, 10, 0.1)[1]), 2);

	double mean = 0.0;
	for (const imageio::Rgb8 &pixel : load("found.png").pixels)
		mean += base::srgbToLinear(pixel[1] / 255.0F) / kSize.width / kSize.height;
	EXPECT_NEAR(mean, 0.18, 0.02);
}

TEST_F(Files, NightAndDenoiseComeNearerToTheTruthAndKeepTheExif)
{
	const Photograph truth = draw("truth.png");
	const double noisy = difference(draw("1.png", 0.6, 8), truth);
	for (const char *name : { "2.png", "3.jpg", "4.jpg" })
		draw(name, 0.6, 8);

	succeed("night 1.png 2.png 3.jpg 4.jpg -o night.png");
	succeed("denoise 1.png -o denoised.jpg");

	EXPECT_LT(difference(load("denoised.jpg"), truth), 0.6 * noisy);
	EXPECT_LT(difference(load("night.png"), truth), difference(load("denoised.jpg"), truth));
	EXPECT_EQ(load("night.png").exif.model, "test");
	EXPECT_EQ(load("denoised.jpg").exif.iso, 800);
}

TEST_F(Files, HdrTellsApartWhatTheMiddleFrameClips)
{
	for (const auto &[name, brightest] : { std::pair{ "short", 0.6F }, { "middle", 2.4F }, { "long", 9.6F } }) {
		draw(name + std::string(".jpg"), brightest);
		save(name + std::string(".dng"), expose(brightest));
	}

	for (const char *frames :
	     { "long.jpg short.jpg middle.jpg --face 0,200,30,30", "long.dng short.dng middle.dng" }) {
		succeed(std::string("hdr -o out.png ") + frames);

		/* Two grey tiles, a stop apart. */
		EXPECT_GT(load("out.png").row(10)[190][1], load("out.png").row(10)[170][1] + 5) << frames;
	}
}

TEST_F(Files, EnhanceGivesBackWhatDenoisingTook)
{
	draw("smooth.png");
	const Photograph grainy = draw("grainy.png", 0.6, 3);

	succeed("enhance smooth.png --undenoised grainy.png -o back.png");
	succeed("enhance smooth.png -o alone.png");
	EXPECT_LT(difference(load("back.png"), grainy), difference(load("alone.png"), grainy));
	EXPECT_GT(roughness(load("alone.png")), roughness(load("smooth.png")));

	save("a.dng", expose(0.6, 20));
	succeed("develop a.dng --sensor imx415 --iso 400 -o plain.png");
	succeed("enhance a.dng --sensor imx415 --iso 400 -o enhanced.png");
	EXPECT_GT(roughness(load("enhanced.png")), roughness(load("plain.png")));
}

TEST_F(Files, OrientationIsHonouredAndOddSizesAreKept)
{
	folder_.write("turned.jpg", imageio::samples::jpeg(6));
	succeed("denoise turned.jpg -o upright.jpg");
	EXPECT_EQ(load("upright.jpg").size,
		  (base::Size{ imageio::samples::kSize.height, imageio::samples::kSize.width }));
	EXPECT_LT(difference(load("upright.jpg"), load("turned.jpg")), 10);

	const Photograph odd = draw("odd.png", 0.6, 0, { 101, 67 });
	succeed("night odd.png odd.png -o out.png");
	EXPECT_LT(difference(load("out.png"), odd), 4);
}

TEST_F(Files, YuvFilesOfEitherOrderAndAnyStrideKeepTheirColours)
{
	/* BT.709's red, in limited range, with rows of 32 pixels padded to 40 bytes. */
	std::string bytes;
	for (unsigned int i = 0; i < 40 * 48; i++)
		bytes += static_cast<char>(i % 40 >= 32 ? 0 : (i < 40 * 32 ? 63 : (i % 2 ? 102 : 240)));
	folder_.write("red.nv21", bytes);

	succeed("denoise red.nv21 --size 32x32 --stride 40 --yuv bt709 -o red.png");
	EXPECT_LT(difference(load("red.png"), { { 32, 32 }, std::vector<imageio::Rgb8>(1024, { 255, 0, 0 }) }), 2);

	const Photograph truth = draw("a.png");
	succeed("denoise a.png -o a_320x240.nv12");
	succeed("denoise a_320x240.nv12 -o b_320x240.nv21");
	succeed("denoise b_320x240.nv21 -o b.png");
	EXPECT_EQ(std::filesystem::file_size(at("b_320x240.nv21")), 320 * 360);
	EXPECT_LT(difference(load("b.png"), truth), 4);
}

TEST_F(Files, EachRefusalNamesItsCauseAndChangesNothing)
{
	draw("a.jpg", 0.6, 8);
	draw("a.png");
	draw("small.png", 0.6, 0, { 64, 48 });
	draw("tiny.png", 0.6, 0, { 4, 4 });
	save("a.dng", expose(0.5));
	for (const std::string extension : { ".jpg", ".png", ".dng" }) {
		const std::string whole = rig::readAll(at("a" + extension));
		folder_.write("cut" + extension, whole.substr(0, whole.size() / 2));
	}
	folder_.write("cut_64x48.nv12", "1234");
	folder_.write("out.jpg", "precious");

	const std::set<std::filesystem::path> before = listing();
	const std::pair<std::string, std::string> cases[] = {
		{ "hdr a.jpg small.png -o out.jpg", "small.png: it is 64x48, but a.jpg is 320x240" },
		{ "night a.jpg cut.jpg -o out.jpg", "cut.jpg: the file is truncated" },
		{ "denoise cut.png -o out.jpg", "cut.png: the file is truncated" },
		{ "develop cut.dng -o out.jpg", "truncated" },
		{ "enhance cut_64x48.nv12 -o out.jpg", "cut_64x48.nv12: the file is truncated" },
		{ "denoise tiny.png -o out.jpg", "tiny.png: " },
		{ "denoise none.jpg -o out.jpg", "none.jpg: No such file" },
		{ "develop a.jpg -o out.jpg", "a.jpg: not a raw frame" },
		{ "develop a.dng --sensor imx0 -o out.jpg", "imx0: there is no tuning file" },
		{ "hdr a.jpg -o out.jpg", "expected 2 to 8 frames" },
		{ "denoise a.jpg -o ./a.jpg", "is also an input" },
		{ "denoise a.jpg -o out.gif", "out.gif: the name must end in" },
		{ "denoise a.jpg -o none/out.jpg", "none/out.jpg: No such file" },
		{ "denoise a.jpg -o /dev/full", "No space left" },
		{ "develop a.dng -o out.jpg", "out.jpg: File too large" },
		{ "--mode zsl denoise a.jpg -o out.jpg", "--mode" },
		{ "-o out.jpg --ring 3", "--ring needs --mode zsl" },
		{ "-o out.jpg --mode zsl --ring 9", "from 1 to 8" },
		{ "-o out.jpg --mode bracket --factors 1,2,3,4,5,6,7,8,9", "at most 8" },
		{ "-o out.jpg --mode bracket --factors 1,nan", "but got nan" },
		{ "-o out.jpg --mode bracket --times 10,20,30 --gains 1,2", "--gains has 2 values" },
	};

	for (const auto &[arguments, words] : cases) {
		/* The limit on a file's size stands in for a disk that fills up. */
		const rig::Outcome outcome = shell("ulimit -f 2; acamera-still " + arguments);

		EXPECT_NE(outcome.status, 0) << arguments;
		EXPECT_THAT(outcome.errors, HasSubstr(words));
		EXPECT_EQ(listing(), before) << arguments;
		EXPECT_EQ(rig::readAll(at("out.jpg")), "precious") << arguments;
	}
}

} /* namespace */

} /* namespace acamera::test */
