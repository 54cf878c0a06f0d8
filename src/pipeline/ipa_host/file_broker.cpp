/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read for the IPA the few files that it may see
 */

#include "pipeline/ipa_host/file_broker.h"

#include <algorithm>
#include <cctype>

#include "config/encoding.h"

namespace libcamera::acamera {

namespace config = ::acamera::config;

namespace {

bool hasTuningSuffix(const std::string &name)
{
	std::string suffix = std::filesystem::path(name).extension();
	std::ranges::transform(suffix, suffix.begin(), [](unsigned char letter) { return std::tolower(letter); });

	return suffix == ".yaml" || suffix == ".yml" || suffix == ".json";
}

} /* namespace */

FileBroker::FileBroker(const std::string &tuningFile, std::string model) : search_(tuningFile), model_(std::move(model))
{
}

FileBroker FileBroker::withTuning(const std::string &tuningFile) const
{
	FileBroker other(tuningFile, model_);
	other.served_ = served_;
	std::erase_if(other.served_, [](const auto &entry) { return entry.first.kind != Kind::Sensor; });

	return other;
}

void FileBroker::forgetLibraries()
{
	std::erase_if(served_, [](const auto &entry) { return entry.first.kind == Kind::Library; });
}

bool FileBroker::isNamed(const std::string &name, const std::vector<ipc::TuningEdit> &edits) const
{
	const auto holdsName = [&](const std::string &text) { return text.find(name) != std::string::npos; };

	return std::ranges::any_of(tuningTexts_, [&](const auto &text) { return holdsName(*text); }) ||
	       std::ranges::any_of(edits, holdsName, &ipc::TuningEdit::value);
}

FileBroker::Key FileBroker::keyOf(const ipc::FileWanted &wanted) const
{
	const auto kind = static_cast<Kind>(wanted.kind);

	return { .kind = kind,
		 .name = kind == Kind::Sensor ? model_ : (kind == Kind::Tuning ? "" : wanted.name),
		 .depth = kind == Kind::Base ? depth_ + 1 : 0 };
}

ipc::FileContents FileBroker::serve(const ipc::FileWanted &wanted, const std::vector<ipc::TuningEdit> &edits)
{
	const Key key = keyOf(wanted);
	const Kind kind = key.kind;
	const std::string &name = key.name;
	const auto refuse = [&](const std::string &cause) { return ipc::FileContents{ {}, {}, name + ": " + cause }; };

	depth_ = key.depth;
	if (const auto known = served_.find(key); known != served_.end())
		return *known->second;

	/* Reading a pipe might never end. */
	const std::filesystem::path &tuningFile = search_.tuningFiles().front();
	if (std::error_code ignored; kind == Kind::Tuning && std::filesystem::is_other(tuningFile, ignored))
		return { {}, {}, tuningFile.string() + ": not a regular file" };

	if (kind > Kind::Library || ((kind == Kind::Base || kind == Kind::Library) && !isNamed(name, edits)))
		return refuse("the IPA gets only files whose names stand in the tuning, as they are written");
	if (kind == Kind::Base && !hasTuningSuffix(name))
		return refuse("the IPA gets only tuning files that end in .yaml, .yml or .json");

	config::File found;
	base::ErrorLog log;
	if (search_.load(kind, name, found, log))
		found = {};

	if (kind == Kind::Library && !found.path.empty() &&
	    (!found.bytes.starts_with("\177ELF") || found.bytes.size() > config::kMaxLibraryBytes))
		return refuse("not a shared library of at most " + std::to_string(config::kMaxLibraryBytes >> 20) +
			      " MiB");
	if (kind == Kind::Tuning || kind == Kind::Base)
		tuningTexts_.push_back(std::make_shared<std::string>(config::toUtf8(found.bytes)));

	served_[key] = std::make_shared<ipc::FileContents>(
		ipc::FileContents{ std::move(found.path), std::move(found.bytes), log.message() });
	return *served_[key];
}

} /* namespace libcamera::acamera */
