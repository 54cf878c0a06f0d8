/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Picks one key out of the lines of --truth
 */

#pragma once

#include <sstream>
#include <string>
#include <vector>

namespace acamera::sim {

inline std::vector<std::string> truthValues(const std::string &text, const std::string &key)
{
	std::vector<std::string> values;
	std::istringstream lines(text);

	for (std::string line; std::getline(lines, line);) {
		const std::string rest = line.substr(line.find('"' + key + '"')).substr(key.size() + 4);
		values.push_back(rest.substr(0, rest[0] == '[' ? rest.find(']') + 1 : rest.find_first_of(",}")));
	}

	return values;
}

} /* namespace acamera::sim */
