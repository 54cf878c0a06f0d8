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
	std::erase_if(other.served_, [](const auto &entry) { return std::get<Kind>(entry.first) != Kind::Sensor; });

	return other;
}

void FileBroker::forgetLibraries()
{
	std::erase_if(served_, [](const auto &entry) { return std::get<Kind>(entry.first) == Kind::Library; });
}

bool FileBroker::isNamed(const std::string &name, const std::vector<ipc::TuningEdit> &edits) const
{
	const auto holdsName = [&](const std::string &text) { return text.find(name) != std::string::npos; };

	return std::ranges::any_of(tuningTexts_, holdsName) ||
	       std::ranges::any_of(edits, holdsName, &ipc::TuningEdit::value);
}

ipc::FileContents FileBroker::serve(const ipc::FileWanted &wanted, const std::vector<ipc::TuningEdit> &edits)
{
	const auto kind = static_cast<Kind>(wanted.kind);
	const std::string name = kind == Kind::Sensor ? model_ : (kind == Kind::Tuning ? "" : wanted.name);
	const auto refuse = [&](const std::string &cause) { return ipc::FileContents{ {}, {}, name + ": " + cause }; };

	depth_ = kind == Kind::Base ? depth_ + 1 : 0;
	if (const auto known = served_.find({ kind, name, depth_ }); known != served_.end())
		return known->second;

	if (kind > Kind::Library || ((kind == Kind::Base || kind == Kind::Library) && !isNamed(name, edits)))
		return refuse("the IPA gets only files whose names stand in the tuning, as they are written");
	if (kind == Kind::Base && !hasTuningSuffix(name))
		return refuse("the IPA gets only tuning files that end in .yaml, .yml or .json");

	config::FoundFile found = search_.find(kind, name);
	if (kind == Kind::Library && !found.path.empty() &&
	    (!found.bytes.starts_with("\177ELF") || found.bytes.size() > config::kMaxLibraryBytes))
		return refuse("not a shared library of at most " + std::to_string(config::kMaxLibraryBytes >> 20) +
			      " MiB");
	if (kind == Kind::Tuning || kind == Kind::Base)
		tuningTexts_.push_back(config::toUtf8(found.bytes));

	return served_[{ kind, name, depth_ }] = { std::move(found.path), std::move(found.bytes),
						   std::move(found.error) };
}

} /* namespace libcamera::acamera */
