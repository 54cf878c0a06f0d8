/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Harm the IPA of the command that is being run
 */

#include "server/ipa_faults.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <fstream>
#include <iostream>
#include <random>
#include <sys/socket.h>
#include <sys/syscall.h>

#include "hardware/unique_fd.h"
#include "server/descendants.h"

namespace acamera::sim {

namespace {

/* As the kernel shortens it. */
constexpr char kWorkerName[] = "acamera_ipa_pro";
constexpr int kWorkerSocket = 3;

/* By turns: plain noise, and noise behind the header of a frame context or of a frame's metadata. */
void sendRubbish(pid_t worker)
{
	constexpr std::array<uint8_t, 3> kKinds{ 0, 67, 68 };
	static std::mt19937 random;
	static unsigned int turn = 0;

	std::array<uint8_t, 205> bytes;
	std::ranges::generate(bytes, std::ref(random));
	if (const uint8_t kind = kKinds[turn++ % kKinds.size()])
		std::ranges::copy(std::array<uint8_t, 5>{ bytes.size() - 5, 0, 0, 0, kind }, bytes.begin());

	const UniqueFd process(syscall(SYS_pidfd_open, worker, 0));
	const UniqueFd socket(syscall(SYS_pidfd_getfd, process.get(), kWorkerSocket, 0));

	if (!socket.valid() && errno != ESRCH)
		std::cerr << "acamera-sim: cannot speak for the IPA: " << std::strerror(errno) << std::endl;
	else
		send(socket.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
}

} /* namespace */

void harmIpa(Fault::Kind kind)
{
	for (const pid_t process : descendants()) {
		std::string name;
		if (!(std::ifstream("/proc/" + std::to_string(process) + "/comm") >> name) || name != kWorkerName)
			continue;

		if (kind == Fault::Kind::IpaRubbish)
			sendRubbish(process);
		else
			kill(process, kind == Fault::Kind::KillIpa ? SIGKILL : SIGSTOP);
	}
}

} /* namespace acamera::sim */
