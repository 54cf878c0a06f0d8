/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One description of a file's keys, for everything that needs to know them
 */

#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "config/curve.h"
#include "config/reader.h"

namespace acamera::config {

/** \brief The name of a key, and its entry in the reference */
struct Key {
	enum Presence : bool {
		Optional,
		Required,
	};

	std::string_view name;
	std::string_view meaning;
	Presence presence = Optional;
};

/**
 * \brief A visitor of the keys of a file
 *
 * A structure's defineSchema() calls one of these functions for each member, whose
 * value beforehand is the default. The implementation decides what comes of it,
 * such as reading a file or listing the keys.
 */
class Schema
{
public:
	using Body = std::function<void(Schema &)>;

	struct List {
		std::size_t size;
		Range sizes;
		std::function<void(std::size_t)> reset; /* To so many default items. */
		std::function<void(Schema &, std::size_t)> item;
	};

	virtual ~Schema() = default;

	virtual void number(const Key &key, double &value, Range range) = 0;
	virtual void integer(const Key &key, int &value, Range range) = 0;
	virtual void flag(const Key &key, bool &value) = 0;
	virtual void text(const Key &key, std::string &value) = 0;
	virtual void choice(const Key &key, std::size_t &index, std::initializer_list<std::string_view> names) = 0;
	/** \brief Exactly \a count numbers, or any number of them when \a count is 0 */
	virtual void numbers(const Key &key, std::vector<double> &values, Range range, std::size_t count = 0) = 0;
	/** \brief A curve, written as [x0, y0, x1, y1, ...], or as one number for a constant */
	virtual void curve(const Key &key, Curve &curve, Range x, Range y) = 0;

	/** \brief A map of further keys. If it has no default, \a present tells whether it is there. */
	virtual void group(const Key &key, const Body &body, bool *present = nullptr) = 0;
	/** \brief A group written as a list with one key to an item, as libcamera lists algorithms */
	virtual void sections(const Key &key, const Body &body) = 0;
	virtual void list(const Key &key, const List &list) = 0;

	/** \brief A rule between keys. If it is broken, the message points at the key \a name. */
	virtual void require(bool holds, std::string_view name, const std::string &cause) = 0;

	void microseconds(const Key &key, std::chrono::duration<double> &value, Range range)
	{
		double count = std::round(value.count() * 1e9) / 1e3;
		number(key, count, range);
		value = std::chrono::duration<double>(count / 1e6);
	}

	template<typename Enum>
	void enumeration(const Key &key, Enum &value, std::initializer_list<std::string_view> names)
	{
		auto index = static_cast<std::size_t>(value);
		choice(key, index, names);
		value = static_cast<Enum>(index);
	}

	template<typename T> void member(const Key &key, T &value)
	{
		group(key, [&](Schema &schema) { value.defineSchema(schema); });
	}

	template<typename T> void member(const Key &key, std::optional<T> &value)
	{
		T contents = value.value_or(T{});
		bool present = value.has_value();

		group(
			key, [&](Schema &schema) { contents.defineSchema(schema); }, &present);
		value = present ? std::optional(std::move(contents)) : std::nullopt;
	}

	template<typename T> void members(const Key &key, std::vector<T> &values, Range sizes)
	{
		list(key, { values.size(), sizes, [&](std::size_t size) { values.assign(size, T{}); },
			    [&](Schema &schema, std::size_t i) { values[i].defineSchema(schema); } });
	}
};

} /* namespace acamera::config */
