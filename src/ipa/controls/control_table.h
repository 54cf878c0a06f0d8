/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The one table from which controls are advertised, checked, applied and reported
 */

#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <libcamera/controls.h>

#include "ipa/core/controller.h"

namespace libcamera::ipa::acamera {

/* The settings and results that these tables name are all the core's. */
using namespace ::acamera::core;

/** \brief How one control is advertised, applied and reported */
struct ControlEntry {
	/* `request` holds the other controls that came with this one. */
	using Apply = std::function<void(Settings &settings, const ControlValue &value, const ControlList &request)>;
	using Report = std::function<ControlValue(const FrameReport &report)>;

	const ControlId *id;
	/* With no range it is metadata only. `apply` gets only values that are within it. */
	std::optional<ControlInfo> range{};
	Apply apply{};
	/* A value of no type stays out of the metadata. */
	Report report{};
	/* For a control whose default comes from the tuning: notes that the application has set it. */
	bool GivenSettings::*given = nullptr;
};

/* Entries are applied in order, so a mode comes before the values that it governs. */
using ControlEntries = std::vector<ControlEntry>;

/** \brief Translates between libcamera's controls and the core's settings */
class ControlTable
{
public:
	/* For the controller as it is now configured and tuned. */
	explicit ControlTable(const Controller &controller);

	ControlInfoMap info() const;
	/* Numbers are clamped. Anything else that is not valid is left out, with a warning. */
	void apply(const ControlList &request, Settings &settings);
	ControlList metadata(const FrameReport &report) const;

private:
	ControlEntries entries_;
	std::vector<bool> warned_;
};

void addExposureControls(const Controller &controller, ControlEntries &entries);
void addFocusControls(const Controller &controller, ControlEntries &entries);
void addPictureControls(const Controller &controller, ControlEntries &entries);
void addToneControls(const Controller &controller, ControlEntries &entries);
void addColourControls(const Controller &controller, ControlEntries &entries);

/* The first `count` values of an enumeration. */
ControlInfo enumRange(int32_t count, int32_t initial);

/* A number that goes straight into the settings, and comes back in the metadata. */
template<typename Group>
ControlEntry numberControl(const Control<float> &id, float min, float max, Group Settings::*group,
			   double Group::*member)
{
	return { &id, ControlInfo(min, max, static_cast<float>(Group{}.*member)),
		 [=](Settings &settings, const ControlValue &value, const ControlList &) {
			 settings.*group.*member = value.get<float>();
		 },
		 [=](const FrameReport &report) {
			 return static_cast<float>(report.context.settings.*group.*member);
		 } };
}

/* The same for an enumeration whose values run from 0 to `last`. */
template<typename Group, typename Enum>
ControlEntry enumControl(const Control<int32_t> &id, Enum last, Group Settings::*group, Enum Group::*member,
			 const Settings &defaults)
{
	return { &id, enumRange(static_cast<int32_t>(last) + 1, static_cast<int32_t>(defaults.*group.*member)),
		 [=](Settings &settings, const ControlValue &value, const ControlList &) {
			 settings.*group.*member = static_cast<Enum>(value.get<int32_t>());
		 },
		 [=](const FrameReport &report) {
			 return static_cast<int32_t>(report.context.settings.*group.*member);
		 } };
}

} /* namespace libcamera::ipa::acamera */
