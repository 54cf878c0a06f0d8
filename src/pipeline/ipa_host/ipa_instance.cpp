/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One IPA process, and the checks on all that it says
 */

#include "pipeline/ipa_host/ipa_instance.h"

#include <cstring>
#include <sys/wait.h>

#include "pipeline/ipa_host/checks.h"

namespace libcamera::acamera {

namespace {

using namespace std::chrono_literals;

/* A frame's work takes under a millisecond. Loading, and what a caller waits for, may meet a cold disk. */
constexpr std::chrono::milliseconds kTimeToAnswer = 500ms;
constexpr std::chrono::milliseconds kTimeToLoad = 5s;

/* A sensor file, nine tuning files and three libraries. */
constexpr unsigned int kMaxFiles = 16;

std::string describeEnd(int status)
{
	if (WIFSIGNALED(status))
		return "it was ended by signal " + std::to_string(WTERMSIG(status)) + " (" +
		       strsignal(WTERMSIG(status)) + ")";

	return "it exited with status " + std::to_string(WEXITSTATUS(status));
}

} /* namespace */

IpaInstance::IpaInstance(IpaRecipe recipe) : recipe_(std::move(recipe))
{
	deadline_.timeout.connect(this, &IpaInstance::deadlinePassed);
}

void IpaInstance::launch()
{
	std::string error;
	process_ = ipc::WorkerProcess::start(recipe_.program, recipe_.module, error);
	if (!process_)
		return fail(error);

	readable_.emplace(process_->channel().fd(), EventNotifier::Read).activated.connect(this, &IpaInstance::pump);
	writable_.emplace(process_->channel().fd(), EventNotifier::Write).activated.connect(this, &IpaInstance::pump);
	logged_.emplace(process_->logFd(), EventNotifier::Read).activated.connect(this, [this] {
		logged_->setEnabled(process_->relayLog());
	});

	ask(pack(recipe_.init), ipc::MessageKind::Ready,
	    [this](const ipc::Message &message) { return takeReady(message); });
}

void IpaInstance::note(const ipc::Message &message)
{
	if (ready_)
		traffic.emit(message);
	else
		prologue_.push_back(message);
}

void IpaInstance::tell(const ipc::Message &message)
{
	if (failure_)
		return;

	note(message);
	process_->channel().send(message);
	writable_->setEnabled(process_->channel().unsentBytes());
}

void IpaInstance::ask(const ipc::Message &question, ipc::MessageKind answerKind, Handler handler)
{
	if (failure_)
		return;

	awaited_.push_back({ answerKind, std::move(handler) });
	if (awaited_.size() == 1)
		restartDeadline();

	tell(question);
}

void IpaInstance::restartDeadline()
{
	if (awaited_.empty() || failure_)
		deadline_.stop();
	else
		deadline_.start(ready_ && !patient_ ? kTimeToAnswer : kTimeToLoad);
}

bool IpaInstance::settle()
{
	patient_ = true;
	restartDeadline();

	while (!failure_ && !awaited_.empty()) {
		if (process_->wait(deadline_.deadline()))
			pump();
		else
			deadlinePassed();
	}

	patient_ = false;
	return !failure_;
}

/* The whole machine may have been held up, and the answer be there by now. */
void IpaInstance::deadlinePassed()
{
	const std::size_t before = awaited_.size();
	const auto due = deadline_.deadline();

	pump();
	if (!failure_ && before && awaited_.size() >= before && deadline_.deadline() == due)
		fail("it did not answer within " +
		     std::to_string((ready_ && !patient_ ? kTimeToAnswer : kTimeToLoad).count()) + " ms");
}

void IpaInstance::pump()
{
	if (failure_)
		return;

	ipc::Channel &channel = process_->channel();
	channel.flush();
	writable_->setEnabled(channel.unsentBytes());

	while (!failure_) {
		const std::optional<ipc::Message> message = channel.receive();
		if (!message)
			break;

		if (const std::string fault = take(*message); !fault.empty())
			fail("it sent " + fault);
	}

	if (channel.overrun())
		fail("it sent a message that is far too long");
	else if (channel.closed())
		fail({});
}

std::string IpaInstance::take(const ipc::Message &message)
{
	if (const std::optional<ipc::FileWanted> wanted =
		    ready_ ? std::nullopt : ipc::unpack<ipc::FileWanted>(message)) {
		const bool library = wanted->kind == static_cast<uint8_t>(::acamera::config::FileSource::Kind::Library);

		/* Once it has had a library, it may be that library that is asking. */
		if (++filesServed_ > kMaxFiles || (hasLibraries_ && !library))
			return "a request for a file that it may not have";

		hasLibraries_ |= library;
		tell(pack(recipe_.files.serve(*wanted, recipe_.init.edits)));
		return {};
	}

	if (awaited_.empty() || awaited_.front().kind != message.kind)
		return "a message that was not asked for";

	const Handler handler = std::move(awaited_.front().handler);
	awaited_.pop_front();
	restartDeadline();

	if (ready_)
		note(message);

	return handler(message);
}

std::string IpaInstance::takeReady(const ipc::Message &message)
{
	std::optional<ipc::Ready> answer = ipc::unpack<ipc::Ready>(message);
	if (!answer)
		return "a malformed message";

	if (!answer->error.empty()) {
		ready_ = { ipc::printable(answer->error) };
	} else if (std::string fault =
			   checkTiming(answer->timing, recipe_.init.hardware) + checkControls(answer->controls);
		   !fault.empty()) {
		return fault;
	} else {
		ready_ = std::move(answer);
	}

	process_->relayLog();
	ready.emit();
	return {};
}

/* With no cause, it has ended by itself. */
void IpaInstance::fail(std::string cause)
{
	if (failure_)
		return;

	const int status = process_ ? process_->kill() : 0;
	const bool killed =
		cause.empty() && WIFSIGNALED(status) && (WTERMSIG(status) == SIGKILL || WTERMSIG(status) == SIGTERM);

	failure_ = { cause.empty() ? describeEnd(status) : std::move(cause), !killed };
	awaited_.clear();
	deadline_.stop();

	for (std::optional<EventNotifier> *notifier : { &readable_, &writable_, &logged_ }) {
		if (*notifier)
			(*notifier)->setEnabled(false);
	}

	failed.emit();
}

} /* namespace libcamera::acamera */
