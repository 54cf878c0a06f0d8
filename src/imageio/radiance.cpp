/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading Radiance HDR
 */

#include <algorithm>
#include <cmath>
#include <span>

#include "imageio/decoders.h"

namespace acamera::imageio {

namespace {

/* Three mantissas and their shared exponent. */
using Rgbe = std::array<uint8_t, 4>;

/* The line that gives the size also gives the directions of the scan. */
struct Scan {
	std::string_view across;
	std::string_view along;
	unsigned int exifOrientation;
};

constexpr Scan kScans[] = {
	{ "-Y", "+X", 1 }, { "-Y", "-X", 2 }, { "+Y", "-X", 3 }, { "+Y", "+X", 4 },
	{ "+X", "-Y", 5 }, { "-X", "-Y", 6 }, { "-X", "+Y", 7 }, { "+X", "+Y", 8 },
};

class RowReader
{
public:
	explicit RowReader(std::string_view bytes) : unread_(bytes) {}

	bool read(std::span<Rgbe> row)
	{
		const bool planar =
			unread_.size() >= 4 && unread_.starts_with("\2\2") && !(unread_[2] & 0x80) && row.size() >= 8;

		return (planar ? readPlanar(row) : readFlat(row)) && !truncated_;
	}

	bool truncated() const { return truncated_; }

private:
	uint8_t next()
	{
		if (unread_.empty()) {
			truncated_ = true;
			return 0;
		}

		const uint8_t byte = unread_.front();
		unread_.remove_prefix(1);
		return byte;
	}

	bool readPlanar(std::span<Rgbe> row)
	{
		const Rgbe header{ next(), next(), next(), next() };
		if (header[2] * 256u + header[3] != row.size())
			return false;

		for (unsigned int plane = 0; plane < 4; plane++) {
			for (std::size_t x = 0; x < row.size();) {
				const unsigned int code = next();
				const bool run = code > 128;
				const std::size_t end = x + (run ? code - 128 : code);
				if (!code || end > row.size())
					return false;

				const uint8_t repeated = run ? next() : 0;
				for (; x < end; x++)
					row[x][plane] = run ? repeated : next();
			}
		}

		return true;
	}

	/* A pixel of 1, 1, 1 repeats the last. Several in a row are digits of one count. */
	bool readFlat(std::span<Rgbe> row)
	{
		unsigned int shift = 0;

		for (std::size_t x = 0; x < row.size();) {
			const Rgbe pixel{ next(), next(), next(), next() };

			if (!x || pixel[0] != 1 || pixel[1] != 1 || pixel[2] != 1) {
				row[x++] = pixel;
				shift = 0;
				continue;
			}

			const std::size_t count = std::size_t{ pixel[3] } << shift;
			if (shift > 8 || count > row.size() - x)
				return false;

			std::fill_n(&row[x], count, row[x - 1]);
			x += count;
			shift += 8;
		}

		return true;
	}

	std::string_view unread_;
	bool truncated_ = false;
};

/* Returns what follows the header. */
std::string_view skipHeader(const Input &input)
{
	std::string_view text = input.bytes;

	for (std::size_t end; (end = text.find('\n')) != std::string_view::npos;) {
		const std::string_view line = text.substr(0, end);
		text.remove_prefix(end + 1);

		if (line.empty() || line == "\r")
			return text;

		if (line.starts_with("FORMAT=") && line.find("rgbe") == std::string_view::npos)
			input.fail("only the RGBE kind of Radiance HDR can be read");
	}

	input.fail(kTruncated);
}

Rgb toLight(const Rgbe &pixel)
{
	const float unit = pixel[3] ? std::ldexp(1.0f, pixel[3] - 136) : 0.0f;
	return { pixel[0] * unit, pixel[1] * unit, pixel[2] * unit };
}

} /* namespace */

Picture decodeRadiance(const Input &input)
{
	std::string_view text = skipHeader(input);
	const std::string_view across = takeWord(text);
	const std::optional<int64_t> height = parseInteger(takeWord(text));
	const std::string_view along = takeWord(text);
	const std::optional<int64_t> width = parseInteger(takeWord(text));

	const Scan *scan = std::find_if(std::begin(kScans), std::end(kScans), [&](const Scan &known) {
		return known.across == across && known.along == along;
	});

	if (!width || !height || scan == std::end(kScans))
		input.fail(text.empty() ? kTruncated : "damaged Radiance header; expected -Y HEIGHT +X WIDTH");

	/* The second half of a CR LF line end. */
	if (text.starts_with('\n') && *(text.data() - 1) == '\r')
		text.remove_prefix(1);

	Picture picture = allocate(input, *width, *height);

	RowReader reader(text);
	std::vector<Rgbe> row(*width);

	for (unsigned int y = 0; y < picture.size.height; y++) {
		if (!reader.read(row))
			input.fail(reader.truncated() ? std::string(kTruncated)
						      : "damaged Radiance data in row " + std::to_string(y));

		std::transform(row.begin(), row.end(), picture.row(y), toLight);
	}

	replaceInvalidSamples(picture);
	return turnUpright(std::move(picture), scan->exifOrientation);
}

} /* namespace acamera::imageio */
