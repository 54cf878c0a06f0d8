/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The application's controls, kept for another IPA
 */

#include "pipeline/ipa_host/control_history.h"

#include <algorithm>

#include <libcamera/control_ids.h>

namespace libcamera::acamera {

namespace {

bool isMode(unsigned int id)
{
	return id == controls::EXPOSURE_TIME_MODE || id == controls::ANALOGUE_GAIN_MODE || id == controls::AWB_ENABLE ||
	       id == controls::AF_MODE;
}

} /* namespace */

void ControlHistory::add(const ControlList &request)
{
	ControlList news(controls::controls);

	for (const auto &entry : request) {
		const auto holds = [&](const ControlList &list) {
			return list.contains(entry.first) && list.get(entry.first) == entry.second;
		};

		/* A mode that is repeated must stay ahead of its values. libcamera has turned AeEnable into two modes.
		 */
		const bool repeated = isMode(entry.first) && std::ranges::any_of(lists_, holds);
		if (!repeated && entry.first != controls::AE_ENABLE && entry.first != controls::AF_TRIGGER)
			news.set(entry.first, entry.second);
	}

	if (news.empty())
		return;

	for (ControlList &list : lists_) {
		ControlList kept(controls::controls);
		for (const auto &[id, value] : list) {
			if (!news.contains(id))
				kept.set(id, value);
		}
		list = std::move(kept);
	}

	std::erase_if(lists_, [](const ControlList &list) { return list.empty(); });
	lists_.push_back(std::move(news));
}

} /* namespace libcamera::acamera */
