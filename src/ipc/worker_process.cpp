/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA's process, seen from outside
 */

#include "ipc/worker_process.h"

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utility>

#include <libcamera/base/log.h>
#include <libcamera/base/utils.h>

#include "ipc/server.h"

namespace libcamera::ipa::acamera {

namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/* The largest is a tuning as text. */
constexpr std::size_t kMaxBytesFromWorker = 5 << 20;
constexpr std::chrono::milliseconds kTimeToEnd = 500ms;

std::vector<std::string> workerEnvironment()
{
	std::vector<std::string> variables{ "LIBCAMERA_LOG_NO_COLOR=1" };

	for (const char *name : { "ACAMERA_SANDBOX", "LD_LIBRARY_PATH", "LIBCAMERA_LOG_LEVELS", "ASAN_OPTIONS",
				  "TSAN_OPTIONS", "UBSAN_OPTIONS" }) {
		if (const char *value = utils::secure_getenv(name))
			variables.push_back(std::string(name) + "=" + value);
	}

	return variables;
}

std::vector<char *> pointersTo(std::vector<std::string> &words)
{
	std::vector<char *> pointers(words.size() + 1);
	std::ranges::transform(words, pointers.begin(), [](std::string &word) { return word.data(); });

	return pointers;
}

/* Returns 0 or an error number. */
int spawn(pid_t &pid, std::vector<std::string> arguments, const UniqueFD &socket, const UniqueFD &log)
{
	/* Copies that are clear of the numbers which they are to have. */
	const UniqueFD highSocket(fcntl(socket.get(), F_DUPFD_CLOEXEC, kWorkerSocket + 1));
	const UniqueFD highLog(fcntl(log.get(), F_DUPFD_CLOEXEC, kWorkerSocket + 1));
	if (!highSocket.isValid() || !highLog.isValid())
		return errno;

	posix_spawn_file_actions_t actions;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, highSocket.get(), kWorkerSocket);
	for (const int standard : { STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO })
		posix_spawn_file_actions_adddup2(&actions, highLog.get(), standard);

	/* In a group of its own, it does not get the terminal's Ctrl-C before the application has stopped. */
	sigset_t signals;
	posix_spawnattr_t attributes;
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
	sigemptyset(&signals);
	posix_spawnattr_setsigmask(&attributes, &signals);

	std::vector<std::string> variables = workerEnvironment();
	const int failure = posix_spawn(&pid, arguments[0].c_str(), &actions, &attributes, pointersTo(arguments).data(),
					pointersTo(variables).data());

	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&actions);
	return failure;
}

const LogCategory &workerLog()
{
	static const LogCategory &category = *[] {
		LogCategory *created = LogCategory::create("IPA");
		created->setSeverity(LogDebug);
		return created;
	}();

	return category;
}

/* The worker has already left out what is not wanted. A line of its log reads "[time] [thread] SEVERITY rest". */
void logLine(std::string_view line)
{
	constexpr std::array<std::string_view, 4> kMarks{ "] DEBUG ", "]  INFO ", "]  WARN ", "] ERROR " };
	LogSeverity severity = LogWarning;

	for (std::size_t mark = 0; mark < kMarks.size(); mark++) {
		if (const std::size_t at = line.find(kMarks[mark]); line.starts_with('[') && at != line.npos) {
			severity = static_cast<LogSeverity>(mark);
			line.remove_prefix(at + kMarks[mark].size());
			break;
		}
	}

	_log(workerLog(), severity).stream() << line;
}

int millisecondsUntil(Clock::time_point deadline)
{
	return std::max<int64_t>(std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count(), 0);
}

} /* namespace */

std::string printable(std::string text)
{
	std::ranges::replace_if(
		text,
		[](unsigned char letter) {
			return (letter < ' ' && letter != '\t' && letter != '\n') || letter == 0x7f;
		},
		'?');

	return text;
}

int WorkerProcess::start(const std::string &program, const std::string &module)
{
	int sockets[2] = { -1, -1 };
	int pipe[2] = { -1, -1 };
	int failure = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) || pipe2(pipe, O_CLOEXEC) ? errno : 0;

	UniqueFD socket(sockets[0]);
	UniqueFD log(pipe[0]);
	const UniqueFD itsSocket(sockets[1]);
	const UniqueFD itsLog(pipe[1]);

	pid_t pid = 0;
	if (!failure)
		failure = spawn(pid, { program, module }, itsSocket, itsLog);
	if (failure) {
		_log(workerLog(), LogError).stream() << "Cannot start " << program << ": " << strerror(failure);
		return -failure;
	}

	fcntl(socket.get(), F_SETFL, O_NONBLOCK);
	fcntl(log.get(), F_SETFL, O_NONBLOCK);

	pid_ = pid;
	pidFd_ = UniqueFD(syscall(SYS_pidfd_open, pid, 0));
	channel_.emplace(std::move(socket), kMaxBytesFromWorker);
	log_ = std::move(log);
	logOpen_ = true;
	return 0;
}

void WorkerProcess::stop()
{
	if (!pid_)
		return;

	const Clock::time_point deadline = Clock::now() + kTimeToEnd;
	pollfd log{ log_.get(), POLLIN, 0 };

	shutdown(channel_->fd(), SHUT_RDWR);
	while (relayLog() && millisecondsUntil(deadline))
		poll(&log, 1, millisecondsUntil(deadline));

	kill();
}

bool WorkerProcess::relayLog()
{
	char chunk[16384];
	const ssize_t count = logOpen_ ? read(log_.get(), chunk, sizeof(chunk)) : 0;

	logOpen_ = count > 0 || (count < 0 && (errno == EAGAIN || errno == EINTR));

	if (count > 0)
		unfinishedLine_ += printable({ chunk, static_cast<std::size_t>(count) });
	if (!unfinishedLine_.empty() && (!logOpen_ || unfinishedLine_.size() > 4 * sizeof(chunk)))
		unfinishedLine_ += '\n';

	for (std::size_t end; (end = unfinishedLine_.find('\n')) != std::string::npos;
	     unfinishedLine_.erase(0, end + 1))
		logLine(std::string_view(unfinishedLine_).substr(0, end));

	return logOpen_;
}

bool WorkerProcess::wait(Clock::time_point deadline)
{
	for (;;) {
		std::array<pollfd, 2> fds{ { { channel_->fd(),
					       static_cast<short>(channel_->unsentBytes() ? POLLIN | POLLOUT : POLLIN),
					       0 },
					     { logOpen_ ? log_.get() : -1, POLLIN, 0 } } };
		poll(fds.data(), fds.size(), millisecondsUntil(deadline));

		channel_->flush();
		if (fds[1].revents)
			relayLog();
		if (!millisecondsUntil(deadline))
			return false;
		if (fds[0].revents & ~POLLOUT)
			return true;
	}
}

int WorkerProcess::kill()
{
	if (!pid_)
		return status_;

	/* An application that reaps every child may have freed the number for another process. */
	if (pidFd_.isValid())
		syscall(SYS_pidfd_send_signal, pidFd_.get(), SIGKILL, nullptr, 0);
	else
		::kill(pid_, SIGKILL);

	while (waitpid(pid_, &status_, 0) < 0 && errno == EINTR) {
	}

	pid_ = 0;
	relayLog();
	return status_;
}

} /* namespace libcamera::ipa::acamera */
