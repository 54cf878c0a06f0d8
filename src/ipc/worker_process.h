/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA's process, seen from outside
 */

#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <sys/types.h>

#include "ipc/channel.h"

namespace libcamera::ipa::acamera {

/**
 * \brief Starts, watches and ends the IPA's process
 *
 * libcamera's Process needs a user namespace, which containers and Ubuntu refuse. This needs none. The worker gets a
 * socket, a pipe for its log, and almost no environment.
 *
 * Only channel() and relayLog() never block. An object may be passed between threads, but used by one at a time.
 */
class WorkerProcess
{
public:
	WorkerProcess() = default;
	WorkerProcess(const WorkerProcess &) = delete;
	WorkerProcess &operator=(const WorkerProcess &) = delete;
	~WorkerProcess() { stop(); }

	/**
	 * \brief Starts the worker, which the kernel kills when the calling thread ends
	 * \return 0, or a negative error code
	 */
	int start(const std::string &program, const std::string &module);
	/** Gives the worker half a second to end by itself, and then kills it. */
	void stop();
	/** Kills the worker unless it has ended, and returns its wait status. */
	int kill();

	/** Both are valid once start() has succeeded. */
	Channel &channel() { return *channel_; }
	int logFd() const { return log_.get(); }

	/** Copies the worker's log to libcamera's, as plain text. Returns false once that log has closed. */
	bool relayLog();
	/** Sends, and relays the log, until there is something to read. Returns false if the time runs out. */
	bool wait(std::chrono::steady_clock::time_point deadline);

private:
	pid_t pid_ = 0;
	UniqueFD pidFd_;
	std::optional<Channel> channel_;
	UniqueFD log_;
	std::string unfinishedLine_;
	bool logOpen_ = false;
	int status_ = 0;
};

/** The text with each control character, other than a tab or a line feed, as a question mark. */
std::string printable(std::string text);

} /* namespace libcamera::ipa::acamera */
