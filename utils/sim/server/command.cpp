/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The command that runs with the virtual camera
 */

#include "server/command.h"

#include <filesystem>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>

#include "server/protocol.h"

namespace acamera::sim {

namespace fs = std::filesystem;

namespace {

constexpr char kLibrary[] = "libacamera-sim-preload.so";
constexpr int kKilledBySignal = 128;

fs::path findLibrary()
{
	const fs::path programs = fs::read_symlink("/proc/self/exe").parent_path();

	for (const fs::path &folder : { programs, programs / PRELOAD_DIR_FROM_BINDIR }) {
		if (fs::exists(folder / kLibrary))
			return fs::canonical(folder / kLibrary);
	}

	throw std::runtime_error((programs / kLibrary).string() + ": not found");
}

void prepend(const char *variable, const std::string &value)
{
	const char *old = getenv(variable);
	setenv(variable, (old && *old ? value + ":" + old : value).c_str(), 1);
}

} /* namespace */

void preloadLibrary(const std::string &runFolder)
{
	std::string library = findLibrary();

	/* LD_PRELOAD splits at these. */
	if (library.find_first_of(" :") != std::string::npos) {
		const std::string alias = runFolder + "/" + kLibrary;
		fs::create_symlink(library, alias);
		library = alias;
	}

	setenv(kRootVariable, runFolder.c_str(), 1);
	prepend("LD_PRELOAD", library);
	/* AddressSanitizer wants to be loaded first, but only the allocator needs that. */
	prepend("ASAN_OPTIONS", "verify_asan_link_order=0");
}

Command::Command()
{
	sigset_t handled;
	sigemptyset(&handled);
	for (const int number : { SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGPIPE })
		sigaddset(&handled, number);

	signal(SIGCHLD, SIG_DFL);
	sigprocmask(SIG_BLOCK, &handled, &originalMask_);
	signals_ = UniqueFd(signalfd(-1, &handled, SFD_CLOEXEC | SFD_NONBLOCK));

	/* Orphans stay among the descendants that the fast clock waits for. */
	prctl(PR_SET_CHILD_SUBREAPER, 1);
}

int Command::start(std::vector<std::string> arguments)
{
	std::vector<char *> pointers(arguments.size() + 1);
	for (std::size_t i = 0; i < arguments.size(); i++)
		pointers[i] = arguments[i].data();

	posix_spawnattr_t attributes;
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	posix_spawnattr_setsigmask(&attributes, &originalMask_);

	const int error = posix_spawnp(&process_, pointers[0], nullptr, &attributes, pointers.data(), environ);
	posix_spawnattr_destroy(&attributes);
	return -error;
}

std::optional<int> Command::handleSignals()
{
	signalfd_siginfo info;
	while (read(signals_.get(), &info, sizeof(info)) > 0) {
		/* The terminal's keys reach the command by themselves, and a broken pipe is our own. */
		const bool fromKeyboard =
			info.ssi_code == SI_KERNEL && (info.ssi_signo == SIGINT || info.ssi_signo == SIGQUIT);
		if (info.ssi_signo != SIGCHLD && info.ssi_signo != SIGPIPE && !fromKeyboard)
			kill(process_, info.ssi_signo);
	}

	int status;
	for (pid_t ended; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
		if (ended == process_)
			return WIFSIGNALED(status) ? kKilledBySignal + WTERMSIG(status) : WEXITSTATUS(status);
	}

	return std::nullopt;
}

} /* namespace acamera::sim */
