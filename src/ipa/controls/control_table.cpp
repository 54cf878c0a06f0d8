/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The one table from which controls are advertised, checked, applied and reported
 */

#include "ipa/controls/control_table.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include <libcamera/base/log.h>

#include <libcamera/control_ids.h>

#include "ipa/controls/enumerators.h"

namespace libcamera {

LOG_DECLARE_CATEGORY(IPAAcamera)

namespace ipa::acamera {

namespace {

/* A range holds the limits of one element, whatever the control's size. */
template<typename T> std::optional<ControlValue> clampElements(ControlValue value, const ControlInfo &range)
{
	const Span<uint8_t> bytes = value.data();

	for (std::size_t offset = 0; offset < bytes.size(); offset += sizeof(T)) {
		T element;
		std::memcpy(&element, &bytes[offset], sizeof(T));
		if (std::isnan(element))
			return std::nullopt;

		element = std::clamp(element, range.min().get<T>(), range.max().get<T>());
		std::memcpy(&bytes[offset], &element, sizeof(T));
	}

	return value;
}

std::optional<ControlValue> makeValid(const ControlValue &value, const ControlId &id, const ControlInfo &range)
{
	/* Tools such as cam give a list of one as a plain value. */
	if (id.type() == ControlTypeRectangle && value.type() == id.type() && id.isArray() && !value.isArray()) {
		const std::array one{ value.get<Rectangle>() };
		return ControlValue(Span<const Rectangle>(one));
	}

	if (value.type() != id.type() || value.isArray() != id.isArray())
		return std::nullopt;
	if (id.isArray() && id.size() != dynamic_extent && value.numElements() != id.size())
		return std::nullopt;

	const std::vector<ControlValue> &choices = range.values();
	if (!choices.empty() && id.type() != ControlTypeBool)
		return std::find(choices.begin(), choices.end(), value) == choices.end() ? std::nullopt
											 : std::optional(value);

	switch (id.type()) {
	case ControlTypeFloat:
		return clampElements<float>(value, range);
	case ControlTypeInteger32:
		return clampElements<int32_t>(value, range);
	case ControlTypeInteger64:
		return clampElements<int64_t>(value, range);
	default:
		return value;
	}
}

} /* namespace */

ControlInfo enumRange(int32_t count, int32_t initial)
{
	std::vector<ControlValue> values;
	values.reserve(count);
	for (int32_t value = 0; value < count; value++)
		values.emplace_back(value);

	return ControlInfo(values, initial);
}

ControlTable::ControlTable(const Controller &controller)
{
	addExposureControls(controller, entries_);
	addColourControls(controller, entries_);
	addFocusControls(controller, entries_);
	addToneControls(controller, entries_);
	addPictureControls(controller, entries_);

	warned_.resize(entries_.size());
}

ControlInfoMap ControlTable::info() const
{
	ControlInfoMap::Map map;
	for (const ControlEntry &entry : entries_) {
		if (entry.range)
			map.emplace(entry.id, *entry.range);
	}

	return ControlInfoMap(std::move(map), controls::controls);
}

void ControlTable::apply(const ControlList &request, Settings &settings)
{
	for (std::size_t i = 0; i < entries_.size(); i++) {
		const ControlEntry &entry = entries_[i];
		if (!entry.range || !request.contains(entry.id->id()))
			continue;

		const ControlValue &given = request.get(entry.id->id());

		if (const std::optional<ControlValue> value = makeValid(given, *entry.id, *entry.range)) {
			entry.apply(settings, *value, request);
			if (entry.given)
				settings.given.*entry.given = true;
		} else if (!warned_[i]) {
			warned_[i] = true;
			LOG(IPAAcamera, Warning) << "Ignoring " << entry.id->name() << " = " << given.toString();
		}
	}
}

ControlList ControlTable::metadata(const FrameReport &report) const
{
	ControlList metadata(controls::controls);

	for (const ControlEntry &entry : entries_) {
		const ControlValue value = entry.report ? entry.report(report) : ControlValue();
		if (!value.isNone())
			metadata.set(entry.id->id(), value);
	}

	return metadata;
}

} /* namespace ipa::acamera */

} /* namespace libcamera */
