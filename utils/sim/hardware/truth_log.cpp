/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What really acted on each sensor frame
 */

#include "hardware/truth_log.h"

#include <algorithm>
#include <ostream>

#include "base/json.h"

namespace acamera::sim {

namespace {

/* A raw buffer that is never used again holds back the later lines for this long. */
constexpr std::size_t kMaxPendingFrames = 256;

constexpr int kDigits = 12;

std::optional<std::array<int64_t, 4>> cropValues(const std::optional<base::Rectangle> &crop)
{
	if (!crop)
		return std::nullopt;

	return std::array<int64_t, 4>{ crop->x, crop->y, crop->width, crop->height };
}

std::optional<std::array<double, 9>> matrixValues(const c55::ColourMatrix &matrix)
{
	if (!matrix.enabled)
		return std::nullopt;

	std::array<double, 9> values;
	std::ranges::transform(matrix.coefficients, values.begin(), &c55::SignedQ4_8::value);
	return values;
}

void print(std::ostream &out, const FrameRecord &record)
{
	using Microseconds = std::chrono::duration<double, std::micro>;

	const IspRecord isp = record.isp.value_or(IspRecord{});
	const std::array<double, 2> &balance = record.optics.balance;
	const auto &gains = isp.whiteBalance.gains;
	const double green = std::max(gains[1].value(), c55::Q4_8::fromBits(1).value());
	const std::array colourGains{ balance[0] * gains[0].value() / green, balance[1] * gains[3].value() / green };

	base::JsonWriter json(kDigits);
	json.beginObject()
		.member("frame", record.frame)
		.member("timestamp_ns", record.timestamp.count())
		.member("exposure_us", record.optics.exposure.count())
		.member("analogue_gain", record.optics.analogueGain)
		.member("digital_gain", isp.digitalGain.value() * record.optics.digitalGain)
		.member("lens_dioptres", record.optics.lensDioptres)
		.member("sensor", record.sensor)
		.member("frame_duration_us", Microseconds(record.duration).count())
		.member("lux", record.optics.lux)
		.member("kelvin", record.optics.kelvin)
		.member("white", std::array{ record.optics.white[0], record.optics.white[1] })
		.member("colour_gains", colourGains)
		.member("high_conversion_gain", record.optics.highConversion)
		.member("colour_matrix", matrixValues(isp.colourMatrix))
		.member("fr_crop", cropValues(isp.crops[c55::FullResolution]))
		.member("ds_crop", cropValues(isp.crops[c55::Downscale]))
		.member("hflip", record.hflip)
		.member("vflip", record.vflip)
		.member("dropped", record.dropped)
		.member("processed", record.isp.has_value())
		.member("image_timestamp_ns", record.isp ? std::optional(isp.endTimestamp.count()) : std::nullopt)
		.endObject();

	out << json.text() << std::endl;
}

} /* namespace */

std::shared_ptr<FrameRecord> TruthLog::beginFrame()
{
	auto record = std::make_shared<FrameRecord>();
	record->frame = frames_++;
	pending_.push_back(record);
	return record;
}

void TruthLog::store(Memory::Id buffer, std::shared_ptr<FrameRecord> record)
{
	std::shared_ptr<FrameRecord> &held = buffers_[buffer];
	if (held)
		held->stored = false;

	held = std::move(record);
	held->stored = true;
}

std::shared_ptr<FrameRecord> TruthLog::stored(Memory::Id buffer) const
{
	const auto found = buffers_.find(buffer);
	return found == buffers_.end() ? nullptr : found->second;
}

void TruthLog::rawUserStopped()
{
	if (--rawUsers_)
		return;

	for (const auto &buffer : buffers_)
		buffer.second->stored = false;
	buffers_.clear();
}

void TruthLog::flush()
{
	while (!pending_.empty()) {
		const FrameRecord &record = *pending_.front();
		const bool awaitsIsp = record.stored && !record.isp && pending_.size() <= kMaxPendingFrames;
		if (!record.readOut || awaitsIsp)
			return;

		if (out_)
			print(*out_, record);
		pending_.pop_front();
	}
}

} /* namespace acamera::sim */
