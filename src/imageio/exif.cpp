/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading and writing Exif
 */

#include "imageio/exif.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <ctime>
#include <memory>

#include <libexif/exif-data.h>

namespace acamera::imageio {

namespace {

constexpr std::size_t kMaxMarkerBytes = 65533;

class Tags
{
public:
	explicit Tags(std::string_view block) : data_(exif_data_new(), exif_data_unref)
	{
		if (!data_)
			throw std::bad_alloc();

		if (!block.empty())
			exif_data_load_data(data_.get(), reinterpret_cast<const uint8_t *>(block.data()), block.size());
	}

	std::optional<float> number(ExifIfd ifd, ExifTag tag) const
	{
		const ExifEntry *entry = exif_content_get_entry(data_->ifd[ifd], tag);

		if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
			return exif_get_short(entry->data, order());

		if (entry && entry->format == EXIF_FORMAT_RATIONAL && entry->size >= 8) {
			const ExifRational value = exif_get_rational(entry->data, order());
			if (value.denominator)
				return 1.0 * value.numerator / value.denominator;
		}

		return {};
	}

	std::string text(ExifIfd ifd, ExifTag tag) const
	{
		const ExifEntry *entry = exif_content_get_entry(data_->ifd[ifd], tag);
		if (!entry || entry->format != EXIF_FORMAT_ASCII || !entry->data)
			return {};

		return { entry->data, std::find(entry->data, entry->data + entry->size, 0) };
	}

	void setText(ExifIfd ifd, ExifTag tag, const std::string &text)
	{
		if (!text.empty())
			std::memcpy(add(ifd, tag, EXIF_FORMAT_ASCII, text.size() + 1), text.c_str(), text.size() + 1);
	}

	void setShort(ExifIfd ifd, ExifTag tag, long value)
	{
		exif_set_short(add(ifd, tag, EXIF_FORMAT_SHORT), order(), std::clamp<long>(value, 0, UINT16_MAX));
	}

	void setFraction(ExifTag tag, ExifFormat format, double value, int32_t denominator)
	{
		const auto numerator =
			static_cast<int32_t>(std::min<double>(std::round(value * denominator), INT32_MAX));

		exif_set_srational(add(EXIF_IFD_EXIF, tag, format), order(), { numerator, denominator });
	}

	uint8_t *add(ExifIfd ifd, ExifTag tag, ExifFormat format, std::size_t count = 1)
	{
		remove(ifd, tag);

		const std::unique_ptr<ExifEntry, decltype(&exif_entry_unref)> entry(exif_entry_new(), exif_entry_unref);
		if (!entry)
			throw std::bad_alloc();

		entry->tag = tag;
		entry->format = format;
		entry->components = count;
		entry->size = count * exif_format_get_size(format);
		entry->data = static_cast<uint8_t *>(std::calloc(entry->size, 1));
		if (!entry->data)
			throw std::bad_alloc();

		exif_content_add_entry(data_->ifd[ifd], entry.get());
		return entry->data;
	}

	/* The thumbnail is of the old pixels, and a maker's note holds offsets into the old file. */
	void dropWhatEditingSpoils()
	{
		remove(EXIF_IFD_EXIF, EXIF_TAG_MAKER_NOTE);

		std::free(data_->data);
		data_->data = nullptr;
		data_->size = 0;
		while (data_->ifd[EXIF_IFD_1]->count)
			remove(EXIF_IFD_1, data_->ifd[EXIF_IFD_1]->entries[0]->tag);
	}

	std::string save()
	{
		/* This adds the tags that the standard demands. */
		exif_data_set_data_type(data_.get(), EXIF_DATA_TYPE_COMPRESSED);
		exif_data_fix(data_.get());

		uint8_t *bytes = nullptr;
		unsigned int size = 0;
		exif_data_save_data(data_.get(), &bytes, &size);

		const std::unique_ptr<uint8_t, decltype(&std::free)> owner(bytes, std::free);
		return { bytes, bytes + size };
	}

private:
	ExifByteOrder order() const { return exif_data_get_byte_order(data_.get()); }

	void remove(ExifIfd ifd, ExifTag tag)
	{
		if (ExifEntry *entry = exif_content_get_entry(data_->ifd[ifd], tag))
			exif_content_remove_entry(data_->ifd[ifd], entry);
	}

	std::unique_ptr<ExifData, decltype(&exif_data_unref)> data_;
};

void setTime(Tags &tags, std::chrono::system_clock::time_point time)
{
	const auto milliseconds = std::chrono::floor<std::chrono::milliseconds>(time.time_since_epoch()).count();

	tags.setText(EXIF_IFD_0, EXIF_TAG_DATE_TIME, formatTime(time));
	tags.setText(EXIF_IFD_EXIF, EXIF_TAG_DATE_TIME_ORIGINAL, formatTime(time));
	tags.setText(EXIF_IFD_EXIF, EXIF_TAG_SUB_SEC_TIME_ORIGINAL,
		     std::to_string(1000 + milliseconds % 1000).substr(1));
	tags.setText(EXIF_IFD_EXIF, EXIF_TAG_OFFSET_TIME_ORIGINAL, formatTime(time, "%z").insert(3, ":"));
}

} /* namespace */

Exif Exif::decode(std::string_view block)
{
	const Tags tags(block);
	Exif exif;

	exif.make = tags.text(EXIF_IFD_0, EXIF_TAG_MAKE);
	exif.model = tags.text(EXIF_IFD_0, EXIF_TAG_MODEL);
	exif.exposureSeconds = tags.number(EXIF_IFD_EXIF, EXIF_TAG_EXPOSURE_TIME);
	exif.iso = tags.number(EXIF_IFD_EXIF, EXIF_TAG_ISO_SPEED_RATINGS);
	exif.original = block;

	return exif;
}

std::string Exif::encode(base::Size size) const
{
	constexpr long kSrgb = 1;
	constexpr long kGeneralComposite = 2;

	Tags tags(original);
	tags.dropWhatEditingSpoils();

	tags.setText(EXIF_IFD_0, EXIF_TAG_MAKE, make);
	tags.setText(EXIF_IFD_0, EXIF_TAG_MODEL, model);
	tags.setText(EXIF_IFD_0, EXIF_TAG_SOFTWARE, software);
	tags.setShort(EXIF_IFD_0, EXIF_TAG_ORIENTATION, 1);
	std::memcpy(tags.add(EXIF_IFD_EXIF, EXIF_TAG_EXIF_VERSION, EXIF_FORMAT_UNDEFINED, 4), "0232", 4);
	tags.setShort(EXIF_IFD_EXIF, EXIF_TAG_COLOR_SPACE, kSrgb);
	tags.setShort(EXIF_IFD_EXIF, EXIF_TAG_PIXEL_X_DIMENSION, size.width);
	tags.setShort(EXIF_IFD_EXIF, EXIF_TAG_PIXEL_Y_DIMENSION, size.height);

	if (time)
		setTime(tags, *time);
	if (exposureSeconds && exposureSeconds != tags.number(EXIF_IFD_EXIF, EXIF_TAG_EXPOSURE_TIME))
		tags.setFraction(EXIF_TAG_EXPOSURE_TIME, EXIF_FORMAT_RATIONAL, *exposureSeconds, 1000000);
	if (iso)
		tags.setShort(EXIF_IFD_EXIF, EXIF_TAG_ISO_SPEED_RATINGS, std::lround(*iso));
	if (biasStops)
		tags.setFraction(EXIF_TAG_EXPOSURE_BIAS_VALUE, EXIF_FORMAT_SRATIONAL, *biasStops, 100);
	if (distanceMetres)
		tags.setFraction(EXIF_TAG_SUBJECT_DISTANCE, EXIF_FORMAT_RATIONAL, *distanceMetres, 1000);
	if (exposureMode)
		tags.setShort(EXIF_IFD_EXIF, EXIF_TAG_EXPOSURE_MODE, static_cast<long>(*exposureMode));
	if (composite)
		tags.setShort(EXIF_IFD_EXIF, EXIF_TAG_COMPOSITE_IMAGE, kGeneralComposite);

	std::string block = tags.save();
	if (block.size() <= kMaxMarkerBytes)
		return block;
	if (original.empty())
		return {};

	Exif bare = *this;
	bare.original.clear();
	return bare.encode(size);
}

unsigned int exifOrientation(std::string_view block)
{
	const float value = Tags(block).number(EXIF_IFD_0, EXIF_TAG_ORIENTATION).value_or(1);

	return value >= 1 && value <= 8 ? static_cast<unsigned int>(value) : 1;
}

std::string formatTime(std::chrono::system_clock::time_point time, const char *format)
{
	const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
	std::tm local{};
	char text[64];

	localtime_r(&seconds, &local);
	return { text, std::strftime(text, sizeof(text), format, &local) };
}

} /* namespace acamera::imageio */
