/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A schema as JSON Schema, and as a reference page
 */

#include "tune/schema_text.h"

#include <array>
#include <sstream>

#include "base/json.h"

namespace acamera::tune {

namespace {

using base::JsonWriter;
using config::Outline;
using Type = Outline::Type;

void addNumberRule(JsonWriter &json, config::Range range, const char *type = "number")
{
	json.member("type", type).member("minimum", range.min).member("maximum", range.max);
}

void addRule(JsonWriter &json, const Outline &entry, std::size_t indent);

void addObjectRule(JsonWriter &json, const Outline &group, std::size_t indent)
{
	/* A file that extends another needs no sections. */
	std::vector<std::string_view> required;
	for (const Outline &member : group.children) {
		if (member.key.presence == config::Key::Required && member.type != Type::Sections)
			required.push_back(member.key.name);
	}

	if (required.empty())
		json.member("type", std::array{ "object", "null" });
	else
		json.member("type", "object").member("required", required);

	json.member("additionalProperties", false).key("properties").beginObject();
	for (const Outline &member : group.children) {
		json.newLine(indent + 2).key(member.key.name).beginObject();
		if (!member.key.meaning.empty())
			json.member("description", member.key.meaning);
		addRule(json, member, indent + 2);
		json.endObject();
	}
	json.newLine(indent).endObject();
}

void addRule(JsonWriter &json, const Outline &entry, std::size_t indent)
{
	switch (entry.type) {
	case Type::Number:
		addNumberRule(json, entry.range);
		break;
	case Type::Integer:
		addNumberRule(json, entry.range, "integer");
		break;
	case Type::Flag:
		json.member("type", "boolean");
		break;
	case Type::Text:
		json.member("type", "string");
		break;
	case Type::Choice:
		json.member("enum", entry.choices);
		break;
	case Type::Numbers:
		addNumberRule(json.member("type", "array").key("items").beginObject(), entry.range);
		json.endObject();
		if (entry.count)
			json.member("minItems", entry.count).member("maxItems", entry.count);
		break;
	case Type::Curve:
		addNumberRule(json.key("anyOf").beginArray().beginObject(), entry.range);
		json.endObject().beginObject().member("type", "array");
		json.key("items").beginObject().member("type", "number").endObject();
		json.member("minItems", 2).endObject().endArray();
		break;
	case Type::Sections:
		addObjectRule(json.member("type", "array").key("items").beginObject(), entry, indent);
		json.endObject();
		break;
	case Type::List:
		json.member("type", "array").member("minItems", entry.range.min).member("maxItems", entry.range.max);
		addObjectRule(json.key("items").beginObject(), entry.children.front(), indent);
		json.endObject();
		break;
	case Type::Group:
		addObjectRule(json, entry, indent);
		break;
	}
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
	JsonWriter json;
	json.beginObject().member("$schema", "http://json-schema.org/draft-07/schema#").member("title", title);
	addObjectRule(json, keys, 0);

	return json.endObject().text() + '\n';
}

std::string markdownTable(const Outline &group)
{
	std::ostringstream out;
	out << "| Key | Values | Default | Meaning |\n|---|---|---|---|\n";
	addRows(out, group, "");

	return out.str();
}

} /* namespace acamera::tune */
