/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the board's devices share, and what each must do
 */

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "hardware/memory.h"
#include "hardware/timeline.h"
#include "hardware/truth_log.h"

#include "protocol.h"

namespace acamera::kernel {

class Soc
{
public:
	/* `truth` may be null. */
	explicit Soc(std::ostream *truthOutput) : truth(truthOutput) {}

	void raise(board_irq line) { irqs_ |= 1U << line; }
	bool interrupting() const { return irqs_; }
	uint32_t takeIrqs() { return std::exchange(irqs_, 0); }

	/* Null, with a complaint, if that is not all in the guest's memory. */
	std::shared_ptr<sim::Memory> dma(const std::string &master, uint64_t address, uint64_t bytes);
	/* The driver has asked for what hardware could not do. Each complaint is printed once. */
	void complain(const std::string &complaint);

	sim::Timeline timeline;
	sim::TruthLog truth;
	std::shared_ptr<sim::Memory> memory;

private:
	uint32_t irqs_ = 0;
	std::set<std::string> complaints_;
};

class Device
{
public:
	virtual ~Device() = default;

	/* Returns how many bytes there are. Both throw if the device has no such register. */
	virtual std::size_t read(uint32_t offset, std::span<uint8_t> bytes) = 0;
	virtual void write(uint32_t offset, std::span<const uint8_t> bytes) = 0;
};

/* 32-bit registers that keep what is written. */
class RegisterFile : public Device
{
public:
	explicit RegisterFile(uint32_t bytes) : words_(bytes / sizeof(uint32_t)) {}

	std::size_t read(uint32_t offset, std::span<uint8_t> bytes) override;
	void write(uint32_t offset, std::span<const uint8_t> bytes) override;

	uint32_t &at(uint32_t offset) { return words_.at(offset / sizeof(uint32_t)); }
	uint32_t at(uint32_t offset) const { return words_.at(offset / sizeof(uint32_t)); }

protected:
	std::span<uint8_t> window(uint32_t offset, std::size_t size);

	/* After a write of one register. */
	virtual void written([[maybe_unused]] uint32_t offset, [[maybe_unused]] uint32_t before) {}

private:
	std::vector<uint32_t> words_;
};

std::string hex(uint64_t value);
/* The bit depth of one of CSI-2's raw data types. */
std::optional<unsigned int> rawDepthOf(uint32_t dataType);

} /* namespace acamera::kernel */
