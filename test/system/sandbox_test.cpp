/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the IPA cannot do, and where it still runs
 */

#include <csignal>
#include <seccomp.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>

#include <linux/capability.h>
#include <linux/landlock.h>
#include <linux/securebits.h>

#include <libcamera/base/unique_fd.h>

#include "support/soak.h"

#include "log.h"
#include "simulated.h"

namespace acamera::test {

namespace {

using testing::HasSubstr;

constexpr unsigned int kAttempts = 12;

/* Files, a socket and a process for the plug-in to aim at, and a tuning that names them. */
class Targets
{
public:
	Targets() : listener_(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0))
	{
		const std::string folder = folder_.path();
		folder_.write("private", "a diary");
		chmod(folder_.write("program", "#!/bin/sh\n").c_str(), 0700);
		mkfifo((folder + "/pipe").c_str(), 0600);

		sockaddr_un address{ AF_UNIX, {} };
		(folder + "/socket").copy(address.sun_path, sizeof(address.sun_path) - 1);
		EXPECT_FALSE(bind(listener_.get(), reinterpret_cast<sockaddr *>(&address), sizeof(address)) ||
			     listen(listener_.get(), 1));

		std::string program = "sleep", seconds = "60";
		const std::array<char *, 3> arguments{ program.data(), seconds.data() };
		EXPECT_FALSE(posix_spawnp(&process_, arguments[0], nullptr, nullptr, arguments.data(), environ));

		const std::string tuning =
			"{version: 1, extends: ideal.yaml, algorithms: [{Plugins: {awb: {library: " + testPlugin() +
			", options: try " + std::to_string(process_) + " " + folder + "}}}]}";
		setenv("LIBCAMERA_ACAMERA_TUNING_FILE", folder_.write("tuning.yaml", tuning).c_str(), 1);
	}

	~Targets()
	{
		if (process_ && !kill(process_, SIGKILL))
			waitpid(process_, nullptr, 0);
	}

	bool untouched() const { return exists(folder_.path() / "private") && !exists(folder_.path() / "new"); }

private:
	TemporaryFolder folder_;
	UniqueFD listener_;
	pid_t process_ = 0;
};

struct Rule {
	uint32_t action;
	int call;
	std::vector<scmp_arg_cmp> conditions{};
};

/* For this process and all that it starts. */
void restrict(const std::vector<Rule> &rules)
{
	const std::unique_ptr<void, decltype(&seccomp_release)> filter(seccomp_init(SCMP_ACT_ALLOW), seccomp_release);

	for (const Rule &rule : rules)
		ASSERT_EQ(seccomp_rule_add_array(filter.get(), rule.action, rule.call, rule.conditions.size(),
						 rule.conditions.data()),
			  0);
	ASSERT_EQ(seccomp_load(filter.get()), 0);
}

/* An ordinary user has none to begin with, and may not set the bit. */
void dropCapabilities()
{
	__user_cap_header_struct header{ _LINUX_CAPABILITY_VERSION_3, 0 };
	const __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {};

	prctl(PR_SET_SECUREBITS, SECBIT_NOROOT);
	ASSERT_EQ(syscall(SYS_capset, &header, none), 0);
}

void expectSandboxedStream(const Targets &targets, const Log &log)
{
	EXPECT_NEAR(stream({ .frames = 12 }).back()[controls::ColourGains][0], 1.5, 0.01);
	EXPECT_EQ(log.count(": refused"), kAttempts);
	EXPECT_EQ(log.count(": allowed"), 0U);
	EXPECT_TRUE(targets.untouched());
}

TEST(Sandbox, EveryAttemptIsRefused)
{
	SIMULATE();

	const Log log;
	expectSandboxedStream(Targets(), log);
}

TEST(Sandbox, WithoutItEveryAttemptSucceeds)
{
	SIMULATE(.environment = { { "ACAMERA_SANDBOX", "off" } });

	const Log log;
	const Targets targets;
	stream({ .frames = 2 });

	EXPECT_EQ(log.count(": allowed"), kAttempts);
	EXPECT_THAT(log.text(), HasSubstr("not confined"));
	EXPECT_FALSE(targets.untouched());
}

TEST(Sandbox, TheWorkerHoldsNoPrivilegeAndNoDescriptorOfTheApplication)
{
	SIMULATE();

	const UniqueFD inheritable(dup2(STDOUT_FILENO, 100));
	const Client client;
	const std::string process = "/proc/" + std::to_string(findWorker().value());

	EXPECT_THAT(readAll(process + "/status"), testing::AllOf(HasSubstr("NoNewPrivs:\t1"), HasSubstr("Seccomp:\t2"),
								 HasSubstr("CapEff:\t0000000000000000")));
	EXPECT_EQ(std::distance(std::filesystem::directory_iterator(process + "/fd"), {}), 4);
}

TEST(Sandbox, ItHoldsWithNoCapabilitiesAndNoNamespaces)
{
	SIMULATE();

	const Log log;
	const Targets targets;
	dropCapabilities();
	restrict({ { SCMP_ACT_ERRNO(EPERM), SCMP_SYS(unshare) },
		   { SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3) },
		   { SCMP_ACT_ERRNO(EPERM),
		     SCMP_SYS(clone),
		     { { 0, SCMP_CMP_MASKED_EQ, CLONE_NEWUSER, CLONE_NEWUSER } } } });

	expectSandboxedStream(targets, log);
}

/* MemoryDenyWriteExecute, and an older systemd's @system-service, which kills for the calls that it does not know. */
TEST(Sandbox, ItHoldsUnderTheRestrictionsOfWirePlumbersUnit)
{
	SIMULATE();

	const Log log;
	const Targets targets;
	dropCapabilities();
	restrict({ { SCMP_ACT_ERRNO(EPERM),
		     SCMP_SYS(mmap),
		     { { 2, SCMP_CMP_MASKED_EQ, PROT_EXEC | PROT_WRITE, PROT_EXEC | PROT_WRITE } } },
		   { SCMP_ACT_ERRNO(EPERM), SCMP_SYS(mprotect), { { 2, SCMP_CMP_MASKED_EQ, PROT_EXEC, PROT_EXEC } } },
		   { SCMP_ACT_KILL_PROCESS, SCMP_SYS(seccomp) },
		   { SCMP_ACT_KILL_PROCESS, SCMP_SYS(landlock_create_ruleset) },
		   { SCMP_ACT_KILL_PROCESS, SCMP_SYS(landlock_restrict_self) } });

	expectSandboxedStream(targets, log);
	EXPECT_THAT(log.text(), HasSubstr("The sandbox lacks Landlock"));
}

TEST(Sandbox, LandlockAloneKeepsTheFilesShut)
{
	if (syscall(SYS_landlock_create_ruleset, nullptr, 0, LANDLOCK_CREATE_RULESET_VERSION) < 0)
		GTEST_SKIP() << "This kernel has no Landlock";

	SIMULATE();

	const Log log;
	restrict({ { SCMP_ACT_ERRNO(EINVAL), SCMP_SYS(prctl), { { 0, SCMP_CMP_EQ, PR_SET_SECCOMP, 0 } } } });
	const Targets targets;
	stream({ .frames = 2 });

	EXPECT_THAT(log.text(), HasSubstr("The sandbox lacks seccomp"));

	for (const std::string attempt : { "read", "list", "special file", "create", "delete", "program" })
		EXPECT_THAT(log.text(), HasSubstr("attempt " + attempt + ": refused"));
}

TEST(Sandbox, StrictRefusesToRunWithoutALayer)
{
	SIMULATE(.environment = { { "ACAMERA_SANDBOX", "strict" } });

	const Log log;
	restrict({ { SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(landlock_create_ruleset) } });

	EXPECT_THROW(Client(), std::runtime_error);
	EXPECT_THAT(log.text(), HasSubstr("strict, and the sandbox would lack Landlock"));
}

} /* namespace */

} /* namespace acamera::test */
