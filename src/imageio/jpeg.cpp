/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading JPEG
 */

#include "imageio/decoders.h"
#include "imageio/jpeg_errors.h"

namespace acamera::imageio {

namespace {

template<typename Image> class JpegDecoder
{
public:
	explicit JpegDecoder(const Input &input)
		: input_(input), samples_(toSamples<Image>(transferTable(256, input.options.linear)))
	{
		jpeg_.err = &errors_;
	}

	~JpegDecoder() { jpeg_destroy_decompress(&jpeg_); }

	Image decode()
	{
		if (readHeader()) {
			const std::string exif = exifBlock();
			Image picture = allocate<Image>(input_, jpeg_.image_width, jpeg_.image_height);

			if (readRows(picture))
				return applyExif(std::move(picture), exif);
		}

		if (errors_.msg_code == JWRN_JPEG_EOF)
			input_.fail(kTruncated);

		input_.fail(std::string("damaged or unsupported JPEG: ") + errors_.message);
	}

private:
	using Sample = decltype(toSample<Image>(0));

	bool readHeader()
	{
		if (setjmp(errors_.escape))
			return false;

		jpeg_create_decompress(&jpeg_);
		jpeg_mem_src(&jpeg_, input_.data(), input_.bytes.size());
		jpeg_save_markers(&jpeg_, JPEG_APP0 + 1, 0xffff);
		jpeg_read_header(&jpeg_, TRUE);
		return true;
	}

	std::string exifBlock() const
	{
		for (const jpeg_marker_struct *marker = jpeg_.marker_list; marker; marker = marker->next) {
			const std::string_view data(reinterpret_cast<const char *>(marker->data), marker->data_length);
			if (data.starts_with("Exif"))
				return std::string(data);
		}

		return {};
	}

	bool readRows(Image &picture)
	{
		if (setjmp(errors_.escape))
			return false;

		if (jpeg_.out_color_space != JCS_CMYK)
			jpeg_.out_color_space = JCS_RGB;

		jpeg_start_decompress(&jpeg_);
		row_.resize(jpeg_.output_width * jpeg_.output_components);

		for (unsigned int y = 0; y < picture.size.height; y++) {
			JSAMPROW row = row_.data();
			jpeg_read_scanlines(&jpeg_, &row, 1);
			convertRow(picture.row(y));
		}

		jpeg_finish_decompress(&jpeg_);
		return true;
	}

	void convertRow(std::array<Sample, 3> *to) const
	{
		const bool inks = jpeg_.out_color_space == JCS_CMYK;
		/* Adobe's files hold the paper left bare, and others the ink. */
		const uint8_t toBare = jpeg_.saw_Adobe_marker ? 0 : 0xff;

		for (unsigned int x = 0; x < jpeg_.output_width; x++) {
			const uint8_t *from = &row_[x * jpeg_.output_components];

			for (unsigned int c = 0; c < 3; c++)
				to[x][c] = samples_[inks ? ((from[c] ^ toBare) * (from[3] ^ toBare) + 127) / 255
							 : from[c]];
		}
	}

	const Input &input_;
	std::vector<Sample> samples_;
	std::vector<uint8_t> row_;
	JpegErrors errors_;
	jpeg_decompress_struct jpeg_{};
};

} /* namespace */

Picture decodeJpeg(const Input &input)
{
	return JpegDecoder<Picture>(input).decode();
}

Photograph decodeJpegPhotograph(const Input &input)
{
	return JpegDecoder<Photograph>(input).decode();
}

} /* namespace acamera::imageio */
