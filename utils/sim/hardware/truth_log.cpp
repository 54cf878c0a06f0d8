/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What really acted on each sensor frame
 */

#include "hardware/truth_log.h"

#include <iomanip>

namespace acamera::sim {

namespace {

/* A raw buffer that is never used again holds back the later lines for this long. */
constexpr std::size_t kMaxPendingFrames = 256;

void printCrop(std::ostream &out, const std::optional<base::Rectangle> &crop)
{
	if (crop)
		out << '[' << crop->x << ", " << crop->y << ", " << crop->width << ", " << crop->height << ']';
	else
		out << "null";
}

void printMatrix(std::ostream &out, const c55::ColourMatrix &matrix)
{
	if (!matrix.enabled) {
		out << "null";
		return;
	}

	const char *separator = "[";
	for (const c55::SignedQ4_8 &coefficient : matrix.coefficients)
		out << std::exchange(separator, ", ") << coefficient.value();
	out << ']';
}

void print(std::ostream &out, const FrameRecord &record)
{
	using Microseconds = std::chrono::duration<double, std::micro>;

	auto key = [&](const char *name) -> std::ostream & { return out << ", \"" << name << "\": "; };
	const IspRecord isp = record.isp.value_or(IspRecord{});

	out << std::boolalpha << std::setprecision(12) << "{\"frame\": " << record.frame;
	key("timestamp_ns") << record.timestamp.count();
	key("exposure_us") << record.optics.exposure.count();
	key("analogue_gain") << record.optics.analogueGain;
	key("digital_gain") << isp.digitalGain.value() * record.optics.digitalGain;
	key("lens_dioptres") << record.optics.lensDioptres;
	key("sensor") << std::quoted(record.sensor);
	key("frame_duration_us") << Microseconds(record.duration).count();
	key("lux") << record.optics.lux;
	key("kelvin") << record.optics.kelvin;
	key("white") << '[' << record.optics.white[0] << ", " << record.optics.white[1] << ']';

	const std::array<double, 2> &balance = record.optics.balance;
	const auto &gains = isp.whiteBalance.gains;
	const double green = std::max(gains[1].value(), c55::Q4_8::fromBits(1).value());
	key("colour_gains") << '[' << balance[0] * gains[0].value() / green << ", "
			    << balance[1] * gains[3].value() / green << ']';
	key("high_conversion_gain") << record.optics.highConversion;
	printMatrix(key("colour_matrix"), isp.colourMatrix);
	printCrop(key("fr_crop"), isp.crops[c55::FullResolution]);
	printCrop(key("ds_crop"), isp.crops[c55::Downscale]);
	key("hflip") << record.hflip;
	key("vflip") << record.vflip;
	key("dropped") << record.dropped;
	key("processed") << record.isp.has_value();
	key("image_timestamp_ns") << (record.isp ? std::to_string(isp.endTimestamp.count()) : "null");
	out << '}' << std::endl;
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
