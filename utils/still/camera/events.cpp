/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Waiting for frames, keys and signals
 */

#include "still/camera/events.h"

#include <cerrno>
#include <csignal>
#include <cstring>
#include <poll.h>
#include <string_view>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <unistd.h>

namespace acamera::still {

Time bootClock()
{
	timespec time;
	clock_gettime(CLOCK_BOOTTIME, &time);

	return std::chrono::seconds(time.tv_sec) + Time(time.tv_nsec);
}

Events::Events(TriggerSource trigger) : keys_(trigger == TriggerSource::Key ? STDIN_FILENO : -1)
{
	sigset_t handled;
	sigemptyset(&handled);
	for (int signal : { SIGUSR1, SIGINT, SIGTERM, SIGHUP }) {
		/* Under nohup a hang-up stays ignored. */
		struct sigaction action = {};
		if (signal != SIGHUP || sigaction(signal, nullptr, &action) || action.sa_handler != SIG_IGN)
			sigaddset(&handled, signal);
	}

	pthread_sigmask(SIG_BLOCK, &handled, nullptr);
	signals_ = signalfd(-1, &handled, SFD_CLOEXEC | SFD_NONBLOCK);
	wakeUps_ = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

	if (signals_ < 0 || wakeUps_ < 0)
		throw Error("cannot wait for events", std::strerror(errno));
}

Events::~Events()
{
	close(signals_);
	close(wakeUps_);
}

void Events::wake() const
{
	eventfd_write(wakeUps_, 1);
}

void Events::readKeys(News &news)
{
	char bytes[256];
	const ssize_t count = read(keys_, bytes, sizeof(bytes));

	news.inputEnded = count <= 0;
	for (char key : std::string_view(bytes, std::max<ssize_t>(count, 0))) {
		news.inputEnded |= atLineStart_ && key == 'q';
		atLineStart_ = key == '\n';
		news.triggers += atLineStart_ && !news.inputEnded;
	}

	if (news.inputEnded)
		keys_ = -1;
}

Events::News Events::wait(std::chrono::milliseconds longest)
{
	pollfd sources[] = { { keys_, POLLIN, 0 }, { signals_, POLLIN, 0 }, { wakeUps_, POLLIN, 0 } };
	News news;

	if (poll(sources, std::size(sources), longest.count()) <= 0)
		return news;

	if (sources[0].revents)
		readKeys(news);

	for (signalfd_siginfo signal; read(signals_, &signal, sizeof(signal)) > 0;) {
		news.triggers += signal.ssi_signo == SIGUSR1;
		news.interrupted |= signal.ssi_signo != SIGUSR1;
	}

	eventfd_t ignored;
	eventfd_read(wakeUps_, &ignored);

	return news;
}

} /* namespace acamera::still */
