/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading PNG
 */

#include <cmath>
#include <csetjmp>
#include <cstring>

#include <png.h>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

/* What shows through a transparent pixel. */
constexpr float kBackground = 0.18f;

/*
 * libpng leaves by longjmp(), so all that needs destroying is a member, and
 * the functions that call setjmp() hold nothing else.
 */
class PngDecoder
{
public:
	explicit PngDecoder(const Input &input) : input_(input), unread_(input.bytes)
	{
		png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, onError,
					      [](png_structp, png_const_charp) {});
		info_ = png_create_info_struct(png_);
	}

	~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

	template<typename Image> Image decode()
	{
		if (!info_)
			throw std::bad_alloc();
		if (!readHeader())
			input_.fail(cause_);

		checkSize(input_.file, width(), height());
		if (!readRows())
			input_.fail(cause_);

		Image picture = allocate<Image>(input_, width(), height());
		if (png_get_bit_depth(png_, info_) == 16)
			convert<2>(picture);
		else
			convert<1>(picture);

		return applyExif(std::move(picture), exifBlock());
	}

private:
	static void onError(png_structp png, png_const_charp message)
	{
		std::string &cause = static_cast<PngDecoder *>(png_get_error_ptr(png))->cause_;
		if (cause.empty())
			cause.append("damaged PNG: ").append(message);

		png_longjmp(png, 1);
	}

	static void onRead(png_structp png, png_bytep to, std::size_t count)
	{
		auto *self = static_cast<PngDecoder *>(png_get_io_ptr(png));
		if (count > self->unread_.size()) {
			self->cause_ = kTruncated;
			png_error(png, "");
		}

		std::memcpy(to, self->unread_.data(), count);
		self->unread_.remove_prefix(count);
	}

	uint32_t width() const { return png_get_image_width(png_, info_); }
	uint32_t height() const { return png_get_image_height(png_, info_); }

	bool readHeader()
	{
		if (setjmp(png_jmpbuf(png_)))
			return false;

		png_set_read_fn(png_, this, onRead);
		png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
		png_read_info(png_, info_);

		return true;
	}

	bool readRows()
	{
		if (setjmp(png_jmpbuf(png_)))
			return false;

		png_set_expand(png_);
		png_set_gray_to_rgb(png_);
		const int passes = png_set_interlace_handling(png_);
		png_read_update_info(png_, info_);

		const std::size_t rowBytes = png_get_rowbytes(png_, info_);
		rows_.resize(rowBytes * height());

		for (int pass = 0; pass < passes; pass++) {
			for (uint32_t y = 0; y < height(); y++)
				png_read_row(png_, &rows_[y * rowBytes], nullptr);
		}

		png_read_end(png_, info_);
		return true;
	}

	std::vector<float> transfer(unsigned int codes) const
	{
		/* Writers mark sRGB pictures with a gamma of about 1 / 2.2. */
		double gamma = 0;
		const bool ownGamma = !input_.options.linear && png_get_gAMA(png_, info_, &gamma) &&
				      !png_get_valid(png_, info_, PNG_INFO_sRGB | PNG_INFO_iCCP) &&
				      std::abs(gamma - 1 / 2.2) > 0.01;

		std::vector<float> table = transferTable(codes, input_.options.linear || ownGamma);
		if (ownGamma) {
			for (float &level : table)
				level = std::pow(level, 1 / gamma);
		}

		return table;
	}

	template<unsigned int SampleBytes, typename Image> void convert(Image &picture) const
	{
		const std::vector<float> light = transfer(1 << (8 * SampleBytes));
		const auto samples = toSamples<Image>(light);
		const unsigned int channels = png_get_channels(png_, info_);
		const uint8_t *from = rows_.data();

		const auto code = [&](unsigned int channel) {
			return SampleBytes == 1 ? from[channel] : from[2 * channel] << 8 | from[2 * channel + 1];
		};

		for (auto &pixel : picture.pixels) {
			const float opacity = channels == 4 ? static_cast<float>(code(3)) / (light.size() - 1) : 1;

			for (unsigned int c = 0; c < 3; c++)
				pixel[c] = opacity == 1 ? samples[code(c)]
							: toSample<Image>(light[code(c)] * opacity +
									  kBackground * (1 - opacity));

			from += channels * SampleBytes;
		}
	}

	std::string exifBlock() const
	{
		png_uint_32 size = 0;
		png_bytep exif = nullptr;
		if (!png_get_eXIf_1(png_, info_, &size, &exif))
			return {};

		return std::string("Exif\0\0", 6).append(exif, exif + size);
	}

	const Input &input_;
	std::string_view unread_;
	std::string cause_;
	png_structp png_ = nullptr;
	png_infop info_ = nullptr;
	std::vector<uint8_t> rows_;
};

} /* namespace */

Picture decodePng(const Input &input)
{
	return PngDecoder(input).decode<Picture>();
}

Photograph decodePngPhotograph(const Input &input)
{
	return PngDecoder(input).decode<Photograph>();
}

} /* namespace acamera::imageio */
