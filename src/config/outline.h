/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A schema's keys and values as a tree
 */

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/json.h"
#include "config/schema.h"

namespace acamera::config {

/** \brief The keys of a schema and their values, for code that lists, compares or writes them */
struct Outline {
	enum class Type : uint8_t {
		Number,
		Integer,
		Flag,
		Text,
		Choice,
		Numbers,
		Curve,
		Group,
		Sections,
		List,
	};

	static Outline ofValues(const Schema::Body &define);
	/** \brief As ofValues(), but each list gets one default item, which is also left in the structure */
	static Outline ofKeys(const Schema::Body &define);

	bool sameValues(const Outline &other) const;
	/** \brief The value as YAML, for anything but a group or a list */
	std::string valueText() const;
	/** \brief A whole file, less the values that equal \a defaults, an outline of the same structure */
	std::string toYaml(const Outline &defaults, const std::string &comment) const;

	Key key{};
	Type type = Type::Group;
	Range range{}; /* Of a number, of a curve's y, or of a list's length. */
	Range xRange{};
	std::size_t count = 0;
	std::vector<std::string_view> choices{};

	bool present = true;
	std::vector<double> numbers{};
	std::string text{};
	std::vector<Outline> children{};
};

/* JSON's strings and numbers are YAML's too. */
using base::numberText;
using base::quotedText;

} /* namespace acamera::config */
