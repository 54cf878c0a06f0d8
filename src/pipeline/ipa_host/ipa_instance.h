/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One IPA process, and the checks on all that it says
 */

#pragma once

#include <deque>
#include <functional>

#include <libcamera/base/event_notifier.h>
#include <libcamera/base/timer.h>

#include "ipc/worker_process.h"
#include "pipeline/ipa_host/file_broker.h"

namespace libcamera::acamera {

/* All that an IPA is started from. */
struct IpaRecipe {
	std::string program;
	std::string module;
	ipc::Init init;
	FileBroker files;
};

/* It must not be destroyed from within its own callbacks. */
class IpaInstance
{
public:
	/* Each returns what is wrong with the answer, or nothing. */
	using Handler = std::function<std::string(const ipc::Message &answer)>;

	struct Failure {
		std::string cause;
		/* It was not killed from outside, so its own code is to blame. */
		bool ownFault = true;
	};

	explicit IpaInstance(IpaRecipe recipe);

	/* Sends Init. `ready` is emitted, or `failed`. */
	void launch();
	void tell(const ipc::Message &message);
	void ask(const ipc::Message &question, ipc::MessageKind answerKind, Handler handler);
	/* Waits until all that was asked is answered. False if it has failed. */
	bool settle();

	const IpaRecipe &recipe() const { return recipe_; }
	const std::optional<ipc::Ready> &readiness() const { return ready_; }
	const std::optional<Failure> &failure() const { return failure_; }
	bool hasLibraries() const { return hasLibraries_; }
	/* All that passed before it was ready. */
	std::vector<ipc::Message> takePrologue() { return std::move(prologue_); }

	Signal<> ready;
	Signal<> failed;
	/* What passes after that, both ways. */
	Signal<const ipc::Message &> traffic;

private:
	struct Awaited {
		ipc::MessageKind kind;
		Handler handler;
	};

	void note(const ipc::Message &message);
	void pump();
	std::string take(const ipc::Message &message);
	std::string takeReady(const ipc::Message &message);
	void restartDeadline();
	void deadlinePassed();
	void fail(std::string cause);

	IpaRecipe recipe_;
	std::unique_ptr<ipc::WorkerProcess> process_;
	std::optional<EventNotifier> readable_;
	std::optional<EventNotifier> writable_;
	std::optional<EventNotifier> logged_;
	Timer deadline_;

	std::deque<Awaited> awaited_;
	std::optional<ipc::Ready> ready_;
	std::optional<Failure> failure_;
	std::vector<ipc::Message> prologue_;
	unsigned int filesServed_ = 0;
	bool hasLibraries_ = false;
	bool patient_ = false;
};

} /* namespace libcamera::acamera */
