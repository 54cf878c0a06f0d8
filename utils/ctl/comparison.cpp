/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Compare a recorded answer of the IPA with its answer in a replay
 */

#include "ctl/comparison.h"

#include <cmath>

#include <libcamera/control_ids.h>

namespace acamera::ctl {

namespace {

using namespace libcamera;

/* A few steps of a float, by which another compiler or processor may round differently. */
constexpr float kFloatTolerance = 1e-6F;

bool sameValue(const ControlValue &a, const ControlValue &b)
{
	if (a.type() != ControlTypeFloat || b.type() != ControlTypeFloat || a.isArray() != b.isArray() ||
	    a.numElements() != b.numElements())
		return a == b;

	const auto element = [](const ControlValue &value, std::size_t i) {
		return value.isArray() ? value.get<Span<const float>>()[i] : value.get<float>();
	};

	for (std::size_t i = 0; i < a.numElements(); i++) {
		if (!(std::abs(element(a, i) - element(b, i)) <= kFloatTolerance * std::abs(element(b, i))))
			return false;
	}

	return true;
}

bool sameRange(const ControlInfo &a, const ControlInfo &b)
{
	return sameValue(a.min(), b.min()) && sameValue(a.max(), b.max()) && sameValue(a.def(), b.def()) &&
	       a.values() == b.values();
}

std::string rangeText(const ControlInfo &info)
{
	return info.toString() + " with the default " + info.def().toString();
}

class Comparison
{
public:
	template<typename Answer>
	std::vector<std::string> run(const ipc::Message &recorded, const ControlIdMap &recordedIds,
				     const ipc::Message &replayed)
	{
		const std::optional<Answer> now = ipc::unpack<Answer>(replayed);
		if (!now)
			return { "the IPA gave an answer of the wrong kind, or a malformed one" };

		/* The fields that the recording lacks keep today's values, and so are equal. */
		Answer then = *now;
		ipc::WireReader reader(recorded.payload, &recordedIds);
		reader.get(then);
		if (reader.failed())
			return { "a recorded answer is malformed" };

		compare(then, *now);
		std::ranges::sort(lines_);
		return std::move(lines_);
	}

private:
	void report(const std::string &field, const std::string &then, const std::string &now)
	{
		lines_.push_back(place_ + ": " + field + " was " + then + ", and is now " + now);
	}

	void compareNumber(const std::string &field, int64_t then, int64_t now)
	{
		if (then != now)
			report(field, std::to_string(then), std::to_string(now));
	}

	void compareParams(const std::string &then, const std::string &now)
	{
		const auto [old, fresh] = std::ranges::mismatch(then, now);

		if (then.size() != now.size())
			compareNumber("the length of params", std::ssize(then), std::ssize(now));
		else if (old != then.end())
			compareNumber("byte " + std::to_string(old - then.begin()) + " of params",
				      static_cast<uint8_t>(*old), static_cast<uint8_t>(*fresh));
	}

	void compare(const ControlList &then, const ControlList &now)
	{
		for (const auto &[id, value] : then) {
			if (!now.contains(id) || !sameValue(value, now.get(id)))
				report("metadata " + controls::controls.at(id)->name(), value.toString(),
				       now.contains(id) ? now.get(id).toString() : "absent");
		}
	}

	void compare(ipc::SensorSettings then, ipc::SensorSettings now)
	{
		constexpr std::array kNames{ "exposureLines",	"gainCode",	      "digitalGainCode", "vblankLines",
					     "testPatternCode", "conversionGainCode", "redCode",	 "blueCode" };
		const auto values = [](auto... fields) { return std::array<int64_t, sizeof...(fields)>{ fields... }; };
		const auto old = std::apply(values, then.fields());
		const auto fresh = std::apply(values, now.fields());
		static_assert(std::tuple_size_v<decltype(old)> == kNames.size());

		for (std::size_t i = 0; i < kNames.size(); i++)
			compareNumber(std::string("sensor.") + kNames[i], old[i], fresh[i]);
	}

	void compare(const ipc::Configured &then, const ipc::Configured &now)
	{
		place_ = "configuration";

		for (const auto &[id, info] : then.controls) {
			const auto found = now.controls.find(id);
			if (found == now.controls.end() || !sameRange(info, found->second))
				report("the range of " + id->name(), rangeText(info),
				       found == now.controls.end() ? "absent" : rangeText(found->second));
		}
	}

	void compare(const ipc::FramePrepared &then, const ipc::FramePrepared &now)
	{
		place_ = "frame " + std::to_string(then.id);

		compareNumber("id", then.id, now.id);
		compare(then.sensor, now.sensor);
		compareNumber("focusCode", then.focusCode, now.focusCode);
		compareParams(then.params, now.params);
		compareNumber("startup", then.startup, now.startup);
		compare(then.metadata, now.metadata);
	}

	void compare(const ipc::MetadataFilled &then, const ipc::MetadataFilled &now)
	{
		place_ = "request " + std::to_string(then.requestSequence);

		compareNumber("requestSequence", then.requestSequence, now.requestSequence);
		compareNumber("startup", then.startup, now.startup);
		compare(then.metadata, now.metadata);
	}

	void compare(const ipc::Retuned &then, const ipc::Retuned &now)
	{
		const auto outcome = [](const ipc::Retuned &answer) -> std::string {
			return !answer.error.empty() ? "refused"
						     : (answer.needsRestart ? "left to a new IPA" : "applied");
		};

		place_ = "change of tuning";
		if (outcome(then) != outcome(now))
			report("it", outcome(then), outcome(now));
	}

	std::string place_;
	std::vector<std::string> lines_;
};

} /* namespace */

std::vector<std::string> compareAnswers(const ipc::Message &recorded, const ControlIdMap &recordedIds,
					const ipc::Message &replayed)
{
	switch (recorded.kind) {
	case ipc::MessageKind::Configured:
		return Comparison().run<ipc::Configured>(recorded, recordedIds, replayed);
	case ipc::MessageKind::FramePrepared:
		return Comparison().run<ipc::FramePrepared>(recorded, recordedIds, replayed);
	case ipc::MessageKind::MetadataFilled:
		return Comparison().run<ipc::MetadataFilled>(recorded, recordedIds, replayed);
	case ipc::MessageKind::Retuned:
		return Comparison().run<ipc::Retuned>(recorded, recordedIds, replayed);
	default:
		return { "a recorded answer is of an unknown kind" };
	}
}

} /* namespace acamera::ctl */
