/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read and change a tuning key by key
 */

#include "ipa/tuning_edits.h"

#include <charconv>
#include <sstream>

#include "base/json.h"
#include "config/outline.h"
#include "config/schema_reader.h"

namespace libcamera::ipa::acamera {

namespace base = ::acamera::base;
namespace config = ::acamera::config;
using ::acamera::core::Tuning;

namespace {

using config::Node;
using config::Outline;

Outline sectionsOf(Tuning tuning)
{
	return Outline::ofValues([&](config::Schema &schema) { tuning.defineSchema(schema); }).children.back();
}

void list(const Outline &entry, const std::string &path, const std::string &key, std::string &lines)
{
	for (std::size_t i = 0; entry.present && i < entry.children.size(); i++) {
		const std::string name(entry.children[i].key.name);
		list(entry.children[i],
		     entry.type == Outline::Type::List ? path + "[" + std::to_string(i) + "]"
						       : path + (path.empty() ? "" : ".") += name,
		     key, lines);
	}

	const bool chosen = key.empty() || path == key || path.starts_with(key + ".") || path.starts_with(key + "[");
	if (!chosen || (entry.present && !entry.children.empty()))
		return;

	std::string value = !entry.present ? "null" : (entry.type == Outline::Type::List ? "[]" : entry.valueText());
	std::ranges::replace(value, '\n', ' ');
	lines.append(path).append(": ").append(value).append("\n");
}

Node toNode(const Outline &entry)
{
	const auto scalar = [](const std::string &text) { return Node{ Node::Kind::Scalar, 1, {}, text, {} }; };

	Node node = scalar(entry.text);
	if (entry.type == Outline::Type::Group || entry.type == Outline::Type::Sections)
		node.kind = Node::Kind::Map;
	else if (entry.type == Outline::Type::List || entry.type == Outline::Type::Numbers || entry.numbers.size() > 1)
		node.kind = Node::Kind::List;
	else if (!entry.numbers.empty())
		node.text = base::numberText(entry.numbers.front());

	for (std::size_t i = 0; node.kind == Node::Kind::List && i < entry.numbers.size(); i++)
		node.children.push_back(scalar(base::numberText(entry.numbers[i])));
	for (const Outline &child : entry.children) {
		if (child.present)
			node.children.push_back(toNode(child));
	}

	node.key = entry.key.name;
	return node;
}

/* A key that is not there is added, so that the schema can check it. */
int replace(Node &root, const std::string &key, Node value, base::ErrorLog &log)
{
	std::string path = key;
	std::erase(path, ']');
	std::ranges::replace(path, '[', '.');

	std::istringstream steps(path);
	Node *parent = nullptr;
	Node *node = &root;
	unsigned int depth = 0;

	for (std::string step; std::getline(steps, step, '.') && ++depth <= config::kMaxDepth;) {
		std::vector<Node> &children = (parent = node)->children;
		std::size_t index = std::ranges::find(children, step, &Node::key) - children.begin();

		if (node->kind == Node::Kind::Map && index == children.size())
			children.push_back({ Node::Kind::Map, 1, step, {}, {} });
		else if (node->kind != Node::Kind::Map &&
			 std::from_chars(step.data(), step.data() + step.size(), index).ptr !=
				 step.data() + step.size())
			index = children.size();

		if (index >= children.size())
			return log.fail(-EINVAL, key + ": there is no '" + step.append("' in it"));

		node = &children[index];
	}

	if (!parent)
		return log.fail(-EINVAL, "a key is needed, such as Agc.target");

	value.key = node->key;
	if (value.kind == Node::Kind::Null)
		parent->children.erase(parent->children.begin() + (node - parent->children.data()));
	else
		*node = std::move(value);

	return 0;
}

} /* namespace */

std::string listValues(const Tuning &tuning, const std::string &key)
{
	std::string lines;
	list(sectionsOf(tuning), "", key, lines);

	return lines;
}

int applyEdits(const std::vector<TuningEdit> &edits, Tuning &tuning, base::ErrorLog &log)
{
	if (edits.empty())
		return 0;

	Node sections = toNode(sectionsOf(tuning));

	for (const TuningEdit &edit : edits) {
		config::Document value;
		if (config::Document::parse("value: " + edit.value, edit.key, value, log) ||
		    replace(sections, edit.key, value.root.children.at(0), log))
			return log.error();
	}

	config::Document document;
	document.root.kind = Node::Kind::Map;
	document.root.children = { { Node::Kind::Scalar, 1, "version", "1", {} },
				   { Node::Kind::List, 1, "algorithms", {}, { sections } } };

	Tuning edited;
	base::ErrorLog reading;
	if (!config::readDocument(
		    document, [&](config::Schema &schema) { edited.defineSchema(schema); }, reading)) {
		tuning = std::move(edited);
		return 0;
	}

	/* The file and line of a document that was never written mean nothing. */
	constexpr std::string_view kPrefix = "algorithms[0].";
	std::string error = reading.message();
	if (const std::size_t at = error.find(kPrefix); at != std::string::npos)
		error.erase(0, at + kPrefix.size());

	return log.fail(-EINVAL, error);
}

} /* namespace libcamera::ipa::acamera */
