/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Record all that passes to and from a camera's IPA
 */

#pragma once

#include <atomic>
#include <memory>

#include <libcamera/base/unique_fd.h>

#include "ipc/wire.h"
#include "pipeline/ipa_host/common.h"
#include "pipeline/ipa_host/work_queue.h"

namespace libcamera::acamera {

/** Writes a recording on a thread of its own. If the disk fails or falls far behind, the recording ends. */
class Recorder
{
public:
	/** Null unless ACAMERA_RECORD names a folder. */
	static std::unique_ptr<Recorder> fromEnvironment(const std::string &model);

	/** Creates the file, which must not exist. */
	explicit Recorder(std::string path);

	void add(const ipc::Message &message);

private:
	void post(std::string bytes);
	void write(std::string_view bytes);
	void end(const std::string &cause);

	const std::string path_;
	std::atomic<bool> ended_ = false;
	std::atomic<std::size_t> backlogBytes_ = 0;
	UniqueFD file_; /* Used only by the queue. */
	/* Last, so that its work is done before the rest is destroyed. */
	WorkQueue queue_{ "acamera-record" };
};

/** MODEL-PID-N, which differs for each call. */
std::string uniqueName(const std::string &model);

} /* namespace libcamera::acamera */
