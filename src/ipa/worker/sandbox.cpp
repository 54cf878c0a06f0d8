/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The sandbox of the IPA's process
 */

#include "ipa/worker/sandbox.h"

#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <memory>
#include <seccomp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#include <linux/capability.h>

#include <libcamera/base/unique_fd.h>

namespace libcamera::ipa::acamera {

namespace {

constexpr rlim_t kMaxMemoryBytes = 512 << 20;
constexpr rlim_t kMaxFileBytes = 17 << 20;
constexpr rlim_t kMaxDescriptors = 16;

/* The kernel's struct landlock_ruleset_attr, which older headers have less of. */
struct Ruleset {
	uint64_t files;
	uint64_t network;
	uint64_t scopes;
};

constexpr uint32_t kLandlockVersionFlag = 1;

int limitResources()
{
	const std::pair<decltype(RLIMIT_AS), rlim_t> limits[] = { { RLIMIT_AS, kMaxMemoryBytes },
								  { RLIMIT_FSIZE, kMaxFileBytes },
								  { RLIMIT_NOFILE, kMaxDescriptors },
								  { RLIMIT_NPROC, 0 } };

	for (const auto &[resource, max] : limits) {
		rlimit limit{};
		getrlimit(resource, &limit);
		limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_max, max);
		if (setrlimit(resource, &limit))
			return errno;
	}

	return 0;
}

int dropPrivileges()
{
	__user_cap_header_struct header{ _LINUX_CAPABILITY_VERSION_3, 0 };
	const __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {};

	return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || syscall(SYS_capset, &header, none) ? errno : 0;
}

/* A service's filter may answer a call that it does not list by killing the caller. */
bool landlockIsFatal()
{
	if (prctl(PR_GET_SECCOMP) <= 0)
		return false;

	const pid_t child = fork();
	if (!child) {
		syscall(SYS_landlock_create_ruleset, nullptr, 0, kLandlockVersionFlag);
		syscall(SYS_landlock_restrict_self, -1, 0);
		_exit(0);
	}

	int status = 0;
	return child < 0 || waitpid(child, &status, 0) < 0 || WIFSIGNALED(status);
}

/* It handles every right that the kernel knows, and grants none. */
int applyLandlock()
{
	const long version = syscall(SYS_landlock_create_ruleset, nullptr, 0, kLandlockVersionFlag);
	if (version < 0)
		return errno;

	const unsigned int fileRights = 13 + (version >= 2) + (version >= 3) + (version >= 5);
	const Ruleset ruleset{ (uint64_t{ 1 } << fileRights) - 1, version >= 4 ? 3U : 0U, version >= 6 ? 3U : 0U };

	const UniqueFD rules(syscall(SYS_landlock_create_ruleset, &ruleset, sizeof(ruleset), 0));
	return !rules.isValid() || syscall(SYS_landlock_restrict_self, rules.get(), 0) ? errno : 0;
}

/*
 * dlopen() insists on opening a path, and a plug-in's code runs before it returns. So no path
 * is ever opened. The two calls that it makes are answered here, for a descriptor that we have.
 */
long emulate(int call, long descriptor, const char *path, long status)
{
	constexpr std::string_view kOwnDescriptors = "/proc/self/fd/";

	if (call == SYS_newfstatat && !*path)
		return syscall(SYS_fstat, descriptor, status) ? -errno : 0;

	const std::string_view name = path;
	int own = -1;
	if (call == SYS_openat && name.starts_with(kOwnDescriptors))
		std::from_chars(name.begin() + kOwnDescriptors.size(), name.end(), own);

	const int copy = own < 0 ? -1 : dup(own);
	return copy < 0 ? -EACCES : copy;
}

void onTrappedCall(int, siginfo_t *info, void *context)
{
	const int savedErrno = errno;
	mcontext_t &machine = static_cast<ucontext_t *>(context)->uc_mcontext;

#if defined(__x86_64__)
	machine.gregs[REG_RAX] =
		emulate(info->si_syscall, machine.gregs[REG_RDI],
			reinterpret_cast<const char *>(machine.gregs[REG_RSI]), machine.gregs[REG_RDX]);
#elif defined(__aarch64__)
	machine.regs[0] = emulate(info->si_syscall, machine.regs[0], reinterpret_cast<const char *>(machine.regs[1]),
				  machine.regs[2]);
#else
#error "The sandbox knows only x86-64 and arm64"
#endif

	errno = savedErrno;
}

int applySeccomp()
{
	static constexpr int kAllowed[] = { SCMP_SYS(read),	    SCMP_SYS(pread64),
					    SCMP_SYS(write),	    SCMP_SYS(writev),
					    SCMP_SYS(lseek),	    SCMP_SYS(close),
					    SCMP_SYS(dup),	    SCMP_SYS(fstat),
					    SCMP_SYS(memfd_create), SCMP_SYS(brk),
					    SCMP_SYS(mmap),	    SCMP_SYS(mremap),
					    SCMP_SYS(munmap),	    SCMP_SYS(mprotect),
					    SCMP_SYS(madvise),	    SCMP_SYS(futex),
					    SCMP_SYS(sched_yield),  SCMP_SYS(clock_gettime),
					    SCMP_SYS(gettimeofday), SCMP_SYS(clock_nanosleep),
					    SCMP_SYS(nanosleep),    SCMP_SYS(getpid),
					    SCMP_SYS(gettid),	    SCMP_SYS(getrandom),
					    SCMP_SYS(rt_sigaction), SCMP_SYS(rt_sigprocmask),
					    SCMP_SYS(rt_sigreturn), SCMP_SYS(restart_syscall),
					    SCMP_SYS(exit),	    SCMP_SYS(exit_group) };

	/* At this level it loads through prctl(), and never tries seccomp(), which a service's filter may not list. */
	seccomp_api_set(1);

	const std::unique_ptr<void, decltype(&seccomp_release)> filter(seccomp_init(SCMP_ACT_ERRNO(EPERM)),
								       seccomp_release);
	if (!filter)
		return ENOSYS;

	int failure = seccomp_attr_set(filter.get(), SCMP_FLTATR_API_SYSRAWRC, 1);
	const auto add = [&](uint32_t action, int call, const std::vector<scmp_arg_cmp> &conditions = {}) {
		if (!failure)
			failure = seccomp_rule_add_array(filter.get(), action, call, conditions.size(),
							 conditions.data());
	};

	for (const int call : kAllowed)
		add(SCMP_ACT_ALLOW, call);

	/* To its own peer, and for abort(). */
	add(SCMP_ACT_ALLOW, SCMP_SYS(sendto), { { 4, SCMP_CMP_EQ, 0, 0 } });
	add(SCMP_ACT_ALLOW, SCMP_SYS(tgkill), { { 0, SCMP_CMP_EQ, static_cast<scmp_datum_t>(getpid()), 0 } });
	add(SCMP_ACT_TRAP, SCMP_SYS(openat));
	add(SCMP_ACT_TRAP, SCMP_SYS(newfstatat));

	struct sigaction action = {};
	action.sa_sigaction = onTrappedCall;
	action.sa_flags = SA_SIGINFO;
	sigaction(SIGSYS, &action, nullptr);

	return -(failure ? failure : seccomp_load(filter.get()));
}

} /* namespace */

void closeDescriptorsAbove(int last)
{
	if (!syscall(SYS_close_range, last + 1, ~0U, 0))
		return;

	for (long fd = sysconf(_SC_OPEN_MAX); fd > last; fd--)
		close(fd);
}

std::vector<std::string> enterSandbox()
{
	std::vector<std::string> missing;
	const auto note = [&](const std::string &layer, int failure) {
		if (failure)
			missing.push_back(layer + ": " + strerror(failure));
	};

	/* A crash leaves no core, and a worker that hangs does not outlive the application. */
	const rlimit noCore{ 0, 0 };
	setrlimit(RLIMIT_CORE, &noCore);
	const bool landlockFatal = landlockIsFatal();

	note("no_new_privs", dropPrivileges());
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	note("resource limits", limitResources());

	if (landlockFatal)
		missing.emplace_back("Landlock: the service's system call filter forbids it");
	else
		note("Landlock", applyLandlock());

	note("seccomp", applySeccomp());
	return missing;
}

} /* namespace libcamera::ipa::acamera */
