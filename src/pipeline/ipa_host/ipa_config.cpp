/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * All that an IPA is started from
 */

#include "pipeline/ipa_host/ipa_config.h"

#include <cerrno>

namespace libcamera::acamera {

namespace {

/* More than a tuning has keys outside its tables, and fewer than a message can hold. */
constexpr std::size_t kMaxEdits = 2048;

/* A null takes an item out of its list, after which the same index means another item. YAML spells null many ways. */
bool mayRemoveListItem(const ipc::TuningEdit &edit)
{
	const std::string lastStep = edit.key.substr(edit.key.find_last_of(".[") + 1);

	return lastStep.find_first_not_of("0123456789]") == std::string::npos &&
	       edit.value.find_first_of("0123456789-.[{") != 0;
}

bool isAtOrBelow(const std::string &key, const std::string &parent)
{
	return key == parent || key.starts_with(parent + ".") || key.starts_with(parent + "[");
}

} /* namespace */

int IpaConfig::addEdit(const ipc::TuningEdit &edit, base::ErrorLog &log)
{
	std::vector<ipc::TuningEdit> &edits = init.edits;

	if (!mayRemoveListItem(edit)) {
		const auto first = std::find_if(edits.rbegin(), edits.rend(), mayRemoveListItem).base();
		const auto overwritten = [&](const ipc::TuningEdit &old) { return isAtOrBelow(old.key, edit.key); };

		edits.erase(std::remove_if(first, edits.end(), overwritten), edits.end());
	}

	if (edits.size() >= kMaxEdits)
		return log.fail(-ENOSPC, "too many values have been set; save the tuning, and load that file");

	edits.push_back(edit);
	return 0;
}

} /* namespace libcamera::acamera */
