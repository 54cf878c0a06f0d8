/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA's process, seen from outside
 */

#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <sys/types.h>

#include "ipc/channel.h"

namespace libcamera::ipa::acamera {

/*
 * libcamera's Process needs a user namespace, which containers and Ubuntu refuse. This
 * needs none. The worker gets a socket, a pipe for its log, and almost no environment.
 */
class WorkerProcess
{
public:
	/* Null on failure, with the cause in `error`. */
	static std::unique_ptr<WorkerProcess> start(const std::string &program, const std::string &module,
						    std::string &error);
	/* The worker gets a moment to end by itself. */
	~WorkerProcess();

	Channel &channel() { return channel_; }
	int logFd() const { return log_.get(); }

	/* Copies its log to libcamera's, as plain text. False once that has closed. */
	bool relayLog();
	/* Sends, and relays the log, until there is something to read. False if the time runs out. */
	bool wait(std::chrono::steady_clock::time_point deadline);
	/* Returns its wait status. */
	int kill();

private:
	WorkerProcess(pid_t pid, UniqueFD socket, UniqueFD log);

	pid_t pid_;
	UniqueFD pidFd_;
	Channel channel_;
	UniqueFD log_;
	std::string unfinishedLine_;
	bool logOpen_ = true;
	int status_ = 0;
};

/* With each control character, other than a tab or a line feed, as a question mark. */
std::string printable(std::string text);

} /* namespace libcamera::ipa::acamera */
