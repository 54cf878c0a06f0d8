/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A schema's keys and values as a tree
 */

#include "config/outline.h"

#include <algorithm>
#include <charconv>
#include <cstdio>
#include <sstream>
#include <utility>

namespace acamera::config {

namespace {

using Type = Outline::Type;

constexpr std::size_t kNumbersPerLine = 16;

enum class Contents : uint8_t {
	Keys,
	Values,
};

class Builder : public Schema
{
public:
	Builder(Outline &parent, const Body &body, Contents contents) : parent_(parent), contents_(contents)
	{
		body(*this);
	}

	void number(const Key &key, double &value, Range range) override
	{
		add(key, Type::Number, range).numbers = { value };
	}

	void integer(const Key &key, int &value, Range range) override
	{
		add(key, Type::Integer, range).numbers = { static_cast<double>(value) };
	}

	void flag(const Key &key, bool &value) override { add(key, Type::Flag).text = value ? "true" : "false"; }
	void text(const Key &key, std::string &value) override { add(key, Type::Text).text = value; }

	void choice(const Key &key, std::size_t &index, std::initializer_list<std::string_view> names) override
	{
		Outline &entry = add(key, Type::Choice);
		entry.choices = names;
		entry.text = entry.choices.at(index);
	}

	void numbers(const Key &key, std::vector<double> &values, Range range, std::size_t count) override
	{
		Outline &entry = add(key, Type::Numbers, range);
		entry.count = count;
		entry.numbers = values;
	}

	void curve(const Key &key, Curve &curve, Range x, Range y) override
	{
		Outline &entry = add(key, Type::Curve, y);
		entry.xRange = x;

		for (const Curve::Point &point : curve.points)
			entry.numbers.insert(entry.numbers.end(), { point.x, point.y });
		if (curve.points.size() == 1)
			entry.numbers = { curve.points.front().y };
	}

	void group(const Key &key, const Body &body, bool *present) override
	{
		Outline &entry = add(key, Type::Group);
		entry.present = !present || *present;
		const Builder members(entry, body, contents_);
	}

	void sections(const Key &key, const Body &body) override
	{
		const Builder members(add(key, Type::Sections), body, contents_);
	}

	void list(const Key &key, const List &list) override
	{
		Outline &entry = add(key, Type::List, list.sizes);
		entry.count = list.size;
		const bool keysOnly = contents_ == Contents::Keys;
		if (keysOnly)
			list.reset(1);

		for (std::size_t i = 0; i < (keysOnly ? 1 : list.size); i++)
			const Builder members(
				entry.children.emplace_back(), [&](Schema &schema) { list.item(schema, i); },
				contents_);
	}

	void require(bool, std::string_view, const std::string &) override {}

private:
	Outline &add(const Key &key, Type type, Range range = {})
	{
		return parent_.children.emplace_back(Outline{ key, type, range });
	}

	Outline &parent_;
	Contents contents_;
};

bool isNested(const Outline &entry)
{
	return entry.type == Type::Group || entry.type == Type::Sections || entry.type == Type::List;
}

enum class Style : uint8_t {
	Map,
	ListItem,
};

void writeMembers(std::ostream &out, const Outline &group, const Outline *defaults, const std::string &indent,
		  Style style);

void writeEntry(std::ostream &out, const Outline &entry, const Outline *defaults, const std::string &indent)
{
	const std::string deeper = indent + "  ";
	std::ostringstream body;

	if (entry.type == Type::List) {
		for (const Outline &item : entry.children)
			writeMembers(body, item, nullptr, deeper + "  ", Style::ListItem);
	} else if (isNested(entry)) {
		writeMembers(body, entry, defaults, entry.type == Type::Sections ? deeper + "  " : deeper, Style::Map);
	} else {
		for (char letter : entry.valueText())
			body << letter << (letter == '\n' ? deeper : "");
	}

	out << entry.key.name << ':';
	if (body.str().empty())
		out << (entry.type == Type::Group ? " {}\n" : " []\n");
	else if (isNested(entry))
		out << '\n' << body.str();
	else
		out << ' ' << body.str() << '\n';
}

void writeMembers(std::ostream &out, const Outline &group, const Outline *defaults, const std::string &indent,
		  Style style)
{
	for (std::size_t i = 0; i < group.children.size(); i++) {
		const Outline &entry = group.children[i];
		const Outline *itsDefault = defaults ? &defaults->children.at(i) : nullptr;

		const bool unchanged = itsDefault && entry.sameValues(*itsDefault);
		if (!entry.present || (unchanged && entry.key.presence == Key::Optional))
			continue;

		const bool dash = std::exchange(style, Style::Map) == Style::ListItem || group.type == Type::Sections;
		out << (dash ? indent.substr(2) + "- " : indent);
		writeEntry(out, entry, itsDefault, indent);
	}
}

} /* namespace */

Outline Outline::ofValues(const Schema::Body &define)
{
	Outline root;
	const Builder builder(root, define, Contents::Values);

	return root;
}

Outline Outline::ofKeys(const Schema::Body &define)
{
	Outline root;
	const Builder builder(root, define, Contents::Keys);

	return root;
}

bool Outline::sameValues(const Outline &other) const
{
	return present == other.present && numbers == other.numbers && text == other.text &&
	       std::equal(children.begin(), children.end(), other.children.begin(), other.children.end(),
			  [](const Outline &a, const Outline &b) { return a.sameValues(b); });
}

std::string Outline::valueText() const
{
	/* Words such as "off" are quoted, since other YAML readers take them for false. */
	if (type == Type::Text || (type == Type::Choice && (text == "off" || text == "on")))
		return quotedText(text);
	if (type == Type::Flag || type == Type::Choice)
		return text;
	if (type != Type::Numbers && numbers.size() == 1)
		return numberText(numbers.front());

	const bool wrap = numbers.size() > kNumbersPerLine;
	std::string list = "[";
	for (std::size_t i = 0; i < numbers.size(); i++)
		list.append(i ? "," : "")
			.append(wrap && i % kNumbersPerLine == 0 ? "\n" : (i ? " " : ""))
			.append(numberText(numbers[i]));

	return list + "]";
}

std::string Outline::toYaml(const Outline &defaults, const std::string &comment) const
{
	std::ostringstream out;
	std::istringstream lines(comment);

	/* Anything but plain ASCII might end the comment, or not be valid in the file's encoding. */
	for (std::string line; std::getline(lines, line);) {
		std::replace_if(
			line.begin(), line.end(), [](unsigned char letter) { return letter < ' ' || letter > '~'; },
			'?');
		out << (line.empty() ? "#" : "# ") << line << '\n';
	}

	out << "%YAML 1.1\n---\n";
	writeMembers(out, *this, &defaults, "", Style::Map);
	out << "...\n";

	return out.str();
}

} /* namespace acamera::config */
