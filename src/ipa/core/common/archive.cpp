/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * State as bytes, for a snapshot
 */

#include "ipa/core/common/archive.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace acamera::core {

static_assert(std::endian::native == std::endian::little);

namespace {

constexpr std::size_t kUsualBytes = 2560;

/* NaN becomes the minimum. */
template<typename T> T within(T value, T min, T max)
{
	return value > min ? std::min(value, max) : min;
}

} /* namespace */

Archive::Archive() : reading_(false)
{
	written_.reserve(kUsualBytes);
}

Archive::Archive(std::string_view bytes) : reading_(true), unread_(bytes)
{
}

template<typename T> void Archive::transfer(T &value, T min, T max)
{
	if (!reading_) {
		const T clamped = within(value, min, max);
		written_.append(reinterpret_cast<const char *>(&clamped), sizeof(T));
		return;
	}

	failed_ |= unread_.size() < sizeof(T);
	if (failed_)
		return;

	T read;
	std::memcpy(&read, unread_.data(), sizeof(T));
	unread_.remove_prefix(sizeof(T));

	failed_ = !(read >= min && read <= max);
	if (!failed_)
		value = read;
}

void Archive::number(double &value, config::Range range)
{
	transfer(value, range.min, range.max);
}

void Archive::number(Seconds &value, config::Range range)
{
	double count = value.count();
	number(count, range);
	value = Seconds(count);
}

void Archive::number(Chroma &value, config::Range range)
{
	number(value.red, range);
	number(value.blue, range);
}

void Archive::numbers(std::span<float> values, config::Range range)
{
	const auto min = static_cast<float>(range.min);
	const auto max = static_cast<float>(range.max);

	if (reading_) {
		for (float &value : values)
			transfer(value, min, max);
		return;
	}

	/* In one piece, since a snapshot is written for every frame. */
	written_.resize(written_.size() + values.size_bytes());
	char *to = written_.data() + written_.size() - values.size_bytes();
	for (const float value : values) {
		const float clamped = within(value, min, max);
		std::memcpy(to, &clamped, sizeof(clamped));
		to += sizeof(clamped);
	}
}

/* It takes one byte if its range allows. */
int64_t Archive::wholeNumber(int64_t value, config::Range range)
{
	const auto min = static_cast<int64_t>(range.min);
	const auto max = static_cast<int64_t>(range.max);

	if (min < 0 || max > UINT8_MAX) {
		transfer(value, min, max);
		return value;
	}

	auto byte = static_cast<uint8_t>(std::clamp(value, min, max));
	transfer<uint8_t>(byte, min, max);

	return reading_ && !failed_ ? byte : value;
}

Archive::Section Archive::beginSection()
{
	uint16_t length = 0;
	transfer<uint16_t>(length, 0, UINT16_MAX);
	require(length <= unread_.size());
	if (!reading_ || failed_)
		return { written_.size(), {} };

	const Section section{ 0, unread_.substr(length) };
	unread_ = unread_.substr(0, length);

	return section;
}

void Archive::endSection(const Section &section)
{
	if (reading_) {
		unread_ = section.following;
		return;
	}

	const auto length = static_cast<uint16_t>(written_.size() - section.start);
	std::memcpy(&written_[section.start - sizeof(length)], &length, sizeof(length));
}

} /* namespace acamera::core */
