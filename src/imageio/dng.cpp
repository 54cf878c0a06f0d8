/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading DNG
 */

#include <algorithm>
#include <cmath>
#include <memory>

#include <libraw.h>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

/* LibRaw's colours are red, green, blue and a second green. */
constexpr unsigned int kColourOfIndex[] = { 0, 1, 2, 1 };

/* LibRaw's own counts a sample that the end of the file cuts in two as read. */
class WholeItemStream : public LibRaw_buffer_datastream
{
public:
	using LibRaw_buffer_datastream::LibRaw_buffer_datastream;

	int read(void *to, std::size_t itemBytes, std::size_t items) override
	{
		const INT64 start = tell();
		LibRaw_buffer_datastream::read(to, itemBytes, items);
		return itemBytes ? (tell() - start) / itemBytes : 0;
	}
};

class DngDecoder
{
public:
	explicit DngDecoder(const Input &input)
		: input_(input),
		  stream_(std::make_unique<WholeItemStream>(const_cast<uint8_t *>(input.data()), input.bytes.size())),
		  raw_(std::make_unique<LibRaw>())
	{
		/* The default prints. The type of the offset depends on the version. */
		raw_->set_dataerror_handler(
			[](void *self, const char *, auto) { static_cast<DngDecoder *>(self)->damaged_ = true; }, this);

		int result = raw_->open_datastream(stream_.get());
		if (result == LIBRAW_FILE_UNSUPPORTED || (!result && !raw_->imgdata.idata.dng_version))
			input.fail("a TIFF file that is not a DNG, or a truncated DNG");

		if (!result) {
			checkSize(input.file, raw_->imgdata.sizes.raw_width, raw_->imgdata.sizes.raw_height);
			result = raw_->unpack();
		}

		check(result);
	}

	std::optional<softisp::BayerOrder> bayerOrder() const
	{
		/* Smaller values stand for patterns that are not 2x2. */
		constexpr unsigned int kMinPattern = 1000;

		const libraw_iparams_t &camera = raw_->imgdata.idata;
		if (!raw_->imgdata.rawdata.raw_image || camera.filters < kMinPattern || camera.colors != 3)
			return {};

		for (softisp::BayerOrder order : { softisp::BayerOrder::RGGB, softisp::BayerOrder::GRBG,
						   softisp::BayerOrder::GBRG, softisp::BayerOrder::BGGR }) {
			bool matches = true;
			for (unsigned int site = 0; site < 16; site++)
				matches &= kColourOfIndex[raw_->COLOR(site / 2, site % 2) & 3] ==
					   colourAt(order, site % 2, site / 2);

			if (matches)
				return order;
		}

		return {};
	}

	Mosaic mosaic(softisp::BayerOrder order) const
	{
		constexpr unsigned int kExifOfFlip[] = { 1, 2, 4, 3, 5, 8, 6, 7 };

		const libraw_image_sizes_t &sizes = raw_->imgdata.sizes;
		Mosaic mosaic;

		mosaic.size = { sizes.width, sizes.height };
		mosaic.order = order;
		mosaic.whiteLevel = raw_->imgdata.color.maximum;
		mosaic.blackLevel = blackLevel(order);
		mosaic.exifOrientation = kExifOfFlip[sizes.flip & 7];

		readMetadata(mosaic);

		const float *gains = raw_->imgdata.color.cam_mul;
		if (std::all_of(gains, gains + 3, [](float gain) { return gain > 1e-3f && gain < 1e5f; }))
			mosaic.neutral = Rgb{ gains[1] / gains[0], 1, gains[1] / gains[2] };

		for (std::size_t y = 0; y < sizes.height; y++) {
			const uint16_t *row = raw_->imgdata.rawdata.raw_image + sizes.left_margin +
					      (y + sizes.top_margin) * (sizes.raw_pitch / sizeof(uint16_t));
			mosaic.samples.insert(mosaic.samples.end(), row, row + sizes.width);
		}

		return mosaic;
	}

	/* For a DNG that is demosaiced already, or has another pattern. */
	Picture developWithLibRaw(const ReadOptions &options)
	{
		libraw_output_params_t &params = raw_->imgdata.params;
		params.output_color = 0;
		params.user_qual = 0;
		params.adjust_maximum_thr = 0;
		std::fill_n(params.user_mul, 4, 1.0f);
		if (options.blackLevel)
			params.user_black = static_cast<int>(*options.blackLevel);

		params.output_bps = 16;
		params.no_auto_bright = 1;
		std::fill_n(params.gamm, 2, 1.0);

		int result = raw_->dcraw_process();
		const std::unique_ptr<libraw_processed_image_t, decltype(&LibRaw::dcraw_clear_mem)> image(
			result ? nullptr : raw_->dcraw_make_mem_image(&result), LibRaw::dcraw_clear_mem);
		check(result);

		Picture picture = allocate(input_, image->width, image->height);
		const auto *from = reinterpret_cast<const uint16_t *>(image->data);
		for (Rgb &pixel : picture.pixels) {
			for (unsigned int c = 0; c < 3; c++)
				pixel[c] = from[c % image->colors] / 65535.0f;

			from += image->colors;
		}

		picture.raw = true;
		return picture;
	}

private:
	void readMetadata(Mosaic &mosaic) const
	{
		constexpr float kMaxBaselineStops = 8;

		const libraw_imgother_t &shot = raw_->imgdata.other;
		const libraw_colordata_t &colour = raw_->imgdata.color;

		mosaic.exif.make = raw_->imgdata.idata.make;
		mosaic.exif.model = raw_->imgdata.idata.model;
		if (shot.shutter > 0)
			mosaic.exif.exposureSeconds = shot.shutter;
		if (shot.iso_speed > 0)
			mosaic.exif.iso = shot.iso_speed;
		if (shot.timestamp > 0 && shot.timestamp < UINT32_MAX)
			mosaic.exif.time = std::chrono::system_clock::from_time_t(shot.timestamp);

		/* Where the file has none, LibRaw gives a large negative number and a matrix of zeroes. */
		if (std::abs(colour.dng_levels.baseline_exposure) <= kMaxBaselineStops)
			mosaic.gain = std::exp2(colour.dng_levels.baseline_exposure);

		std::array<float, 9> matrix;
		for (unsigned int i = 0; i < matrix.size(); i++)
			matrix[i] = colour.cmatrix[i / 3][i % 3];
		if (matrix[0] > 0 && std::ranges::all_of(matrix, [](float value) { return std::isfinite(value); }))
			mosaic.matrix = matrix;
	}

	void check(int result) const
	{
		if (damaged_ || result == LIBRAW_IO_ERROR)
			input_.fail("the DNG file is truncated or damaged");
		if (result)
			input_.fail(std::string("unreadable DNG: ") + libraw_strerror(result));
	}

	/* The sum of a common level, one for each colour, and a repeating pattern. */
	Rgb blackLevel(softisp::BayerOrder order) const
	{
		const libraw_colordata_t &colour = raw_->imgdata.color;
		const unsigned int rows = colour.cblack[4];
		const unsigned int columns = colour.cblack[5];
		Rgb black{};

		for (unsigned int site = 0; site < 4; site++) {
			const unsigned int x = site % 2;
			const unsigned int y = site / 2;

			float level = colour.black + colour.cblack[raw_->COLOR(y, x) & 3];
			if (rows && columns && 6 + uint64_t{ rows } * columns <= std::size(colour.cblack))
				level += colour.cblack[6 + y % rows * columns + x % columns];

			const unsigned int c = colourAt(order, x, y);
			black[c] += c == 1 ? level / 2 : level;
		}

		return black;
	}

	const Input &input_;
	std::unique_ptr<WholeItemStream> stream_;
	/* Too large for the stack. */
	std::unique_ptr<LibRaw> raw_;
	bool damaged_ = false;
};

} /* namespace */

Picture decodeDng(const Input &input)
{
	DngDecoder decoder(input);

	if (const std::optional<softisp::BayerOrder> order = decoder.bayerOrder())
		return develop(input, decoder.mosaic(*order));

	return decoder.developWithLibRaw(input.options);
}

Mosaic decodeDngMosaic(const Input &input)
{
	DngDecoder decoder(input);

	if (const std::optional<softisp::BayerOrder> order = decoder.bayerOrder())
		return decoder.mosaic(*order);

	input.fail("the DNG file does not hold a Bayer mosaic");
}

} /* namespace acamera::imageio */
