/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The User-Mode Linux process, and the socket to it
 */

#include "guest.h"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <system_error>

#include "protocol.h"

namespace acamera::kernel {

namespace {

int checked(int result, const std::string &what)
{
	if (result < 0)
		throw std::system_error(errno, std::generic_category(), what);

	return result;
}

} /* namespace */

Guest::Guest(std::vector<std::string> command, const std::string &logFile)
{
	const sim::UniqueFd log(
		checked(open(logFile.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0666), logFile));
	const sim::UniqueFd nothing(checked(open("/dev/null", O_RDONLY | O_CLOEXEC), "/dev/null"));

	int ends[2];
	checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), "socketpair");
	socket_ = sim::UniqueFd(ends[0]);
	const sim::UniqueFd theirs(ends[1]);

	std::vector<char *> arguments(command.size() + 1);
	std::ranges::transform(command, arguments.begin(), [](std::string &word) { return word.data(); });

	process_ = checked(fork(), "fork");
	if (process_)
		return;

	/* The kernel takes a session of its own, where no signal from the terminal would reach it. */
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	dup2(nothing.get(), STDIN_FILENO);
	dup2(log.get(), STDOUT_FILENO);
	dup2(log.get(), STDERR_FILENO);
	dup2(theirs.get(), BOARD_SOCKET_FD);

	execv(arguments[0], arguments.data());
	perror(arguments[0]);
	_exit(EXIT_FAILURE);
}

Guest::~Guest()
{
	kill(process_, SIGTERM);
	socket_ = {};
	TEMP_FAILURE_RETRY(waitpid(process_, nullptr, 0));
}

std::shared_ptr<sim::Memory> Guest::receiveMemory()
{
	char byte;
	iovec data{ &byte, sizeof(byte) };
	alignas(cmsghdr) char control[CMSG_SPACE(sizeof(int))];
	msghdr message{ nullptr, 0, &data, 1, control, sizeof(control), 0 };

	if (TEMP_FAILURE_RETRY(recvmsg(socket_.get(), &message, MSG_CMSG_CLOEXEC)) != 1 || !CMSG_FIRSTHDR(&message))
		return nullptr;

	int fd;
	std::memcpy(&fd, CMSG_DATA(CMSG_FIRSTHDR(&message)), sizeof(fd));

	return sim::Memory::import(sim::UniqueFd(fd).get(), true);
}

bool Guest::receive(void *data, std::size_t size)
{
	for (auto *next = static_cast<char *>(data); size;) {
		const ssize_t moved = TEMP_FAILURE_RETRY(recv(socket_.get(), next, size, 0));
		if (moved <= 0)
			return false;

		next += moved;
		size -= moved;
	}

	return true;
}

bool Guest::send(const void *data, std::size_t size)
{
	for (const auto *next = static_cast<const char *>(data); size;) {
		const ssize_t moved = TEMP_FAILURE_RETRY(::send(socket_.get(), next, size, MSG_NOSIGNAL));
		if (moved <= 0)
			return false;

		next += moved;
		size -= moved;
	}

	return true;
}

} /* namespace acamera::kernel */
