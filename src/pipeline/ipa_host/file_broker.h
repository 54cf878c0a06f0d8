/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read for the IPA the few files that it may see
 */

#pragma once

#include <map>
#include <memory>

#include "config/file_search.h"
#include "ipc/messages.h"
#include "pipeline/ipa_host/common.h"

namespace libcamera::acamera {

/**
 * \brief Finds, checks and keeps the files that an IPA asks for
 *
 * They are the sensor file, the tuning file, and the tuning files and libraries that those name. Each is read once, so
 * a new IPA starts as the last did, whatever is now on the disk. Copies share the files' bytes.
 */
class FileBroker
{
public:
	using Kind = ::acamera::config::FileSource::Kind;

	FileBroker(const std::string &tuningFile, std::string model);

	/** The same sensor file, and another tuning. */
	FileBroker withTuning(const std::string &tuningFile) const;
	/** The file has been read before, so serve() will not touch the disk for it. */
	bool inMemory(const ipc::FileWanted &wanted) const { return served_.contains(keyOf(wanted)); }
	/** The file, or why it is refused. A library may also be named in one of `edits`. */
	ipc::FileContents serve(const ipc::FileWanted &wanted, const std::vector<ipc::TuningEdit> &edits);

	/** Lets a library that has been built again be seen. */
	void forgetLibraries();

private:
	struct Key {
		auto operator<=>(const Key &) const = default;

		Kind kind;
		std::string name;
		/* It tells apart two files of one name that extend each other. */
		unsigned int depth;
	};

	Key keyOf(const ipc::FileWanted &wanted) const;
	bool isNamed(const std::string &name, const std::vector<ipc::TuningEdit> &edits) const;

	::acamera::config::FileSearch search_;
	std::string model_;
	std::vector<std::shared_ptr<const std::string>> tuningTexts_;
	std::map<Key, std::shared_ptr<const ipc::FileContents>> served_;
	unsigned int depth_ = 0;
};

} /* namespace libcamera::acamera */
