/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A schema as JSON Schema, and as a reference page
 */

#include "tune/schema_text.h"

#include <sstream>

namespace acamera::tune {

namespace {

using config::numberText;
using config::Outline;
using config::quotedText;
using Type = Outline::Type;

std::string numberRule(config::Range range, const std::string &type = "number")
{
	return "\"type\": \"" + type + "\", \"minimum\": " + numberText(range.min) +
	       ", \"maximum\": " + numberText(range.max);
}

std::string lengthRule(double least, double most)
{
	return ", \"minItems\": " + numberText(least) + ", \"maxItems\": " + numberText(most);
}

std::string rule(const Outline &entry, const std::string &indent);

std::string objectRule(const Outline &group, const std::string &indent)
{
	std::string properties;
	std::string required;

	for (const Outline &member : group.children) {
		properties.append(properties.empty() ? "\n" : ",\n")
			.append(indent + "  " + quotedText(member.key.name) + ": {");
		if (!member.key.meaning.empty())
			properties += "\"description\": " + quotedText(member.key.meaning) + ", ";
		properties += rule(member, indent + "  ") + "}";

		/* A file that extends another needs no sections. */
		if (member.key.presence == config::Key::Required && member.type != Type::Sections)
			required.append(required.empty() ? "" : ", ").append(quotedText(member.key.name));
	}

	return "\"type\": " +
	       (required.empty() ? "[\"object\", \"null\"]" : "\"object\", \"required\": [" + required + "]") +
	       ", \"additionalProperties\": false, \"properties\": {" + properties + "\n" + indent + "}";
}

std::string rule(const Outline &entry, const std::string &indent)
{
	switch (entry.type) {
	case Type::Number:
		return numberRule(entry.range);
	case Type::Integer:
		return numberRule(entry.range, "integer");
	case Type::Flag:
		return "\"type\": \"boolean\"";
	case Type::Text:
		return "\"type\": \"string\"";
	case Type::Choice: {
		std::string names;
		for (std::string_view name : entry.choices)
			names.append(names.empty() ? "" : ", ").append(quotedText(name));
		return "\"enum\": [" + names + "]";
	}
	case Type::Numbers:
		return "\"type\": \"array\", \"items\": {" + numberRule(entry.range) + "}" +
		       (entry.count ? lengthRule(entry.count, entry.count) : "");
	case Type::Curve:
		return "\"anyOf\": [{" + numberRule(entry.range) +
		       "}, {\"type\": \"array\", \"items\": {\"type\": \"number\"}, \"minItems\": 2}]";
	case Type::Sections:
		return "\"type\": \"array\", \"items\": {" + objectRule(entry, indent) + "}";
	case Type::List:
		return "\"type\": \"array\"" + lengthRule(entry.range.min, entry.range.max) + ", \"items\": {" +
		       objectRule(entry.children.front(), indent) + "}";
	case Type::Group:
		break;
	}

	return objectRule(entry, indent);
}

std::string rangeText(config::Range range)
{
	const auto brief = [](double number) { return (std::ostringstream() << number).str(); };

	return brief(range.min) + (range.min == range.max ? "" : " to " + brief(range.max));
}

std::string valuesText(const Outline &entry)
{
	std::string text;

	switch (entry.type) {
	case Type::Number:
	case Type::Integer:
		return rangeText(entry.range);
	case Type::Flag:
		return "`true`, `false`";
	case Type::Text:
		return "text";
	case Type::Choice:
		for (std::string_view name : entry.choices)
			text.append(text.empty() ? "`" : ", `").append(name).append("`");
		return text;
	case Type::Numbers:
		return (entry.count ? std::to_string(entry.count) + " numbers, " : "numbers, ") +
		       rangeText(entry.range);
	case Type::Curve:
		return "curve, " + rangeText(entry.range);
	case Type::List:
		return rangeText(entry.range) + " items";
	default:
		return text;
	}
}

std::string defaultText(const Outline &entry)
{
	constexpr std::size_t kMaxShownNumbers = 16;

	if (entry.key.presence == config::Key::Required)
		return "required";
	if (entry.type == Type::List)
		return entry.count ? "built in" : "none";
	if (entry.type == Type::Group || entry.type == Type::Sections)
		return entry.present ? "" : "none";
	if (entry.numbers.size() > kMaxShownNumbers)
		return "built in";

	return entry.numbers.empty() && entry.text.empty() ? "none" : "`" + entry.valueText() + "`";
}

const Outline &membersOf(const Outline &entry)
{
	return entry.type == Type::List ? entry.children.front() : entry;
}

bool sameKeys(const Outline &a, const Outline &b)
{
	return !a.children.empty() && std::equal(a.children.begin(), a.children.end(), b.children.begin(),
						 b.children.end(), [](const Outline &x, const Outline &y) {
							 return x.key.name == y.key.name &&
								x.key.meaning == y.key.meaning;
						 });
}

void addRows(std::ostream &out, const Outline &group, const std::string &prefix)
{
	const Outline *model = nullptr;

	for (const Outline &entry : group.children) {
		const std::string path = prefix + std::string(entry.key.name);
		const bool repeats = model && sameKeys(membersOf(entry), membersOf(*model));

		out << "| `" << path << "` | " << valuesText(entry) << " | " << defaultText(entry) << " | "
		    << entry.key.meaning;
		if (repeats)
			out << (entry.key.meaning.empty() ? "" : " ") << "It has the keys of `" << model->key.name
			    << "`.";
		out << " |\n";

		if (!repeats && entry.type != Type::Sections) {
			addRows(out, membersOf(entry), path + (entry.type == Type::List ? "[]." : "."));
			model = &entry;
		}
	}
}

} /* namespace */

std::string jsonSchema(const Outline &keys, const std::string &title)
{
	return "{\"$schema\": \"http://json-schema.org/draft-07/schema#\", \"title\": " + quotedText(title) + ", " +
	       objectRule(keys, "") + "}\n";
}

std::string markdownTable(const Outline &group)
{
	std::ostringstream out;
	out << "| Key | Values | Default | Meaning |\n|---|---|---|---|\n";
	addRows(out, group, "");

	return out.str();
}

} /* namespace acamera::tune */
