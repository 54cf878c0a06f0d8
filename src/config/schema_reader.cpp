/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Fill a structure from a file, as its schema directs
 */

#include "config/schema_reader.h"

#include <algorithm>
#include <cerrno>

namespace acamera::config {

namespace {

class KeyNames : public Schema
{
public:
	explicit KeyNames(const Body &body) { body(*this); }

	void number(const Key &key, double &, Range) override { add(key); }
	void integer(const Key &key, int &, Range) override { add(key); }
	void flag(const Key &key, bool &) override { add(key); }
	void text(const Key &key, std::string &) override { add(key); }
	void choice(const Key &key, std::size_t &, std::initializer_list<std::string_view>) override { add(key); }
	void numbers(const Key &key, std::vector<double> &, Range, std::size_t) override { add(key); }
	void curve(const Key &key, Curve &, Range, Range) override { add(key); }
	void group(const Key &key, const Body &, bool *) override { add(key); }
	void sections(const Key &key, const Body &) override { add(key); }
	void list(const Key &key, const List &) override { add(key); }
	void require(bool, std::string_view, const std::string &) override {}

	std::vector<std::string_view> names;

private:
	void add(const Key &key) { names.push_back(key.name); }
};

class SchemaReader : public Schema
{
public:
	/* Unknown keys come first, so that a misspelt key is not reported as a missing one. */
	static void read(const Reader &whole, const std::vector<Reader> &maps, const Body &body)
	{
		const KeyNames keys(body);
		for (const Reader &map : maps)
			map.allowKeys(keys.names);

		SchemaReader reader(whole, maps);
		if (!whole.failed())
			body(reader);
	}

	void number(const Key &key, double &value, Range range) override
	{
		if (const auto at = find(key))
			value = at->number(range);
	}

	void integer(const Key &key, int &value, Range range) override
	{
		if (const auto at = find(key))
			value = at->integer(range);
	}

	void flag(const Key &key, bool &value) override
	{
		if (const auto at = find(key))
			value = at->boolean();
	}

	void text(const Key &key, std::string &value) override
	{
		if (const auto at = find(key))
			value = at->text();
	}

	void choice(const Key &key, std::size_t &index, std::initializer_list<std::string_view> names) override
	{
		if (const auto at = find(key))
			index = at->choice(names);
	}

	void numbers(const Key &key, std::vector<double> &values, Range range, std::size_t count) override
	{
		if (const auto at = find(key))
			values = !count && at->isList() && at->items().empty() ? std::vector<double>()
									       : at->numbers(range, count);
	}

	void curve(const Key &key, Curve &curve, Range x, Range y) override;

	void group(const Key &key, const Body &body, bool *present) override
	{
		const auto at = find(key);
		if (!at)
			return;

		read(*at, { *at }, body);
		if (present)
			*present = true;
	}

	void sections(const Key &key, const Body &body) override
	{
		if (const auto at = find(key))
			read(*at, at->items(), body);
	}

	void list(const Key &key, const List &list) override;

	void require(bool holds, std::string_view name, const std::string &cause) override
	{
		if (!holds)
			find({ name, {} }).value_or(whole_[name]).fail(cause);
	}

private:
	SchemaReader(const Reader &whole, const std::vector<Reader> &maps) : whole_(whole), maps_(maps) {}

	std::optional<Reader> find(const Key &key) const;

	const Reader &whole_;
	const std::vector<Reader> &maps_;
};

std::optional<Reader> SchemaReader::find(const Key &key) const
{
	std::optional<Reader> found;

	for (const Reader &map : maps_) {
		const Reader at = map[key.name];
		if (at.present() && found)
			at.fail("is given twice");
		else if (at.present())
			found = at;
	}

	/* Reading an absent key reports it. */
	if (!found && key.presence == Key::Required)
		return whole_[key.name];

	return found;
}

void SchemaReader::curve(const Key &key, Curve &curve, Range x, Range y)
{
	const std::optional<Reader> at = find(key);
	if (!at)
		return;

	if (!at->isList()) {
		curve = at->number(y);
		return;
	}

	const std::vector<Reader> items = at->items();
	if (items.empty() || items.size() % 2) {
		at->fail("expected pairs of numbers, as [x0, y0, x1, y1]");
		return;
	}

	curve.points.clear();
	for (std::size_t i = 0; i < items.size(); i += 2) {
		const Curve::Point point{ items[i].number(x), items[i + 1].number(y) };
		if (i && point.x <= curve.points.back().x)
			items[i].fail("each x must be greater than the one before");

		curve.points.push_back(point);
	}
}

void SchemaReader::list(const Key &key, const List &list)
{
	const std::optional<Reader> at = find(key);
	if (!at)
		return;

	const std::vector<Reader> items = at->items();
	const auto min = static_cast<std::size_t>(list.sizes.min);
	const auto max = static_cast<std::size_t>(list.sizes.max);

	if (items.size() < min || items.size() > max) {
		at->fail("expected " + std::to_string(min) + " to " + std::to_string(max) + " items, not " +
			 std::to_string(items.size()));
		return;
	}

	list.reset(items.size());
	for (std::size_t i = 0; i < items.size(); i++)
		read(items[i], { items[i] }, [&](Schema &schema) { list.item(schema, i); });
}

} /* namespace */

int readDocument(const Document &document, const Schema::Body &define, base::ErrorLog &log)
{
	/* YAML that is cut off at the end of a line is still YAML, so only this can tell. */
	if (document.unterminated)
		return log.fail(-EINVAL, document.name + ": the file is cut short: it opens with %YAML, " +
						 "so its last line must be \"...\"");

	const Reader root(document, log);
	SchemaReader::read(root, { root }, define);

	return log.error();
}

int readFile(const std::filesystem::path &file, const Schema::Body &define, base::ErrorLog &log)
{
	Document document;
	const int ret = Document::load(file, document, log);

	return ret ? ret : readDocument(document, define, log);
}

} /* namespace acamera::config */
