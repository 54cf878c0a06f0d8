/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Bring a tuning that was worked out within what a file may hold
 */

#include "tune/schema_clamp.h"

#include <utility>

#include "config/outline.h"
#include "tune/files.h"

namespace acamera::tune {

namespace {

using config::Key;
using config::numberText;
using config::Range;

constexpr int kDigits = 5;

class Clamper : public config::Schema
{
public:
	void number(const Key &key, double &value, Range range) override
	{
		require(!std::isnan(value), key.name, "is not a number");

		const std::string message = path_ + std::string(key.name) + " is held within " + numberText(range.min) +
					    " to " + numberText(range.max);
		if ((value < range.min || value > range.max) &&
		    (result.messages.empty() || result.messages.back() != message))
			result.messages.push_back(message);

		value = std::clamp(rounded(value, kDigits), range.min, range.max);
	}

	void integer(const Key &key, int &value, Range range) override
	{
		double wide = value;
		if (wide < range.min || wide > range.max)
			number(key, wide, range);
		value = static_cast<int>(wide);
	}

	void flag(const Key &, bool &) override {}
	void text(const Key &, std::string &) override {}
	void choice(const Key &, std::size_t &, std::initializer_list<std::string_view>) override {}

	void numbers(const Key &key, std::vector<double> &values, Range range, std::size_t count) override
	{
		require(!count || values.size() == count, key.name, "expected " + std::to_string(count) + " values");
		for (double &value : values)
			quickly(key, value, range);
	}

	void curve(const Key &key, config::Curve &curve, Range x, Range y) override
	{
		for (config::Curve::Point &point : curve.points) {
			quickly(key, point.y, y);
			if (curve.points.size() > 1)
				quickly(key, point.x, x);
		}

		const auto notBeyond = [](const auto &a, const auto &b) { return b.x <= a.x; };
		curve.points.erase(std::unique(curve.points.begin(), curve.points.end(), notBeyond),
				   curve.points.end());
	}

	void group(const Key &key, const Body &body, bool *present) override
	{
		if (present && !*present)
			return;

		const std::string outer = std::exchange(path_, path_ + std::string(key.name) + ".");
		body(*this);
		path_ = outer;
	}

	void sections(const Key &, const Body &body) override { body(*this); }

	void list(const Key &key, const List &list) override
	{
		require(list.size >= list.sizes.min && list.size <= list.sizes.max, key.name,
			"at most " + numberText(list.sizes.max) + " items are allowed");
		for (std::size_t i = 0; i < list.size; i++)
			group(
				key, [&](Schema &schema) { list.item(schema, i); }, nullptr);
	}

	void require(bool holds, std::string_view name, const std::string &cause) override
	{
		if (!holds && result.brokenRule.empty())
			result.brokenRule = path_ + std::string(name) + ": " + cause;
	}

	ClampResult result;

private:
	/* Tables are long, and need no message made ready for each value. */
	void quickly(const Key &key, double &value, Range range)
	{
		if (value >= range.min && value <= range.max)
			value = std::clamp(rounded(value, kDigits), range.min, range.max);
		else
			number(key, value, range);
	}

	std::string path_;
};

} /* namespace */

ClampResult clampToSchema(const config::Schema::Body &define)
{
	Clamper clamper;
	define(clamper);

	return clamper.result;
}

} /* namespace acamera::tune */
