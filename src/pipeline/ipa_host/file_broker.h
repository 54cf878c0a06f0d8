/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Read for the IPA the few files that it may see
 */

#pragma once

#include <map>

#include "config/file_search.h"
#include "ipc/messages.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

/*
 * They are the sensor file, the tuning file, and the tuning files and libraries that those
 * name. Each is read once, so a new IPA starts as the last did, whatever is now on the disk.
 */
class FileBroker
{
public:
	FileBroker(const std::string &tuningFile, std::string model);

	/* The same sensor file, and another tuning. */
	FileBroker withTuning(const std::string &tuningFile) const;
	/* A library may also be named in one of `edits`. */
	ipc::FileContents serve(const ipc::FileWanted &wanted, const std::vector<ipc::TuningEdit> &edits);

	/* For when the tuning is edited, so that a library which has been built again is seen. */
	void forgetLibraries();

private:
	using Kind = ::acamera::config::FileSource::Kind;

	bool isNamed(const std::string &name, const std::vector<ipc::TuningEdit> &edits) const;

	::acamera::config::FileSearch search_;
	std::string model_;
	std::vector<std::string> tuningTexts_;
	/* The depth tells apart two files of one name that extend each other. */
	std::map<std::tuple<Kind, std::string, unsigned int>, ipc::FileContents> served_;
	unsigned int depth_ = 0;
};

} /* namespace libcamera::acamera */
