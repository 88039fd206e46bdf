package dev.kyjvm.dsl

import dev.kyjvm.AttemptRecord
import dev.kyjvm.KyException
import kotlin.time.Duration
import kotlin.time.toKotlinDuration

/** The call's attempts up to this error, oldest first. */
public val KyException.attemptHistory: List<AttemptRecord> get() = attemptHistory()

/** The attempt's number, from 1. */
public val AttemptRecord.number: Int get() = number()

/** The status of the attempt's response, or null if it ended without one. */
public val AttemptRecord.status: Int? get() = status().takeIf { it.isPresent }?.asInt

/** A few words for people to read, such as `status 503`. */
public val AttemptRecord.outcome: String get() = outcome()

/** How long the attempt took by the client's clock. */
public val AttemptRecord.duration: Duration get() = duration().toKotlinDuration()

/** The wait before the next attempt, or null for the last. */
public val AttemptRecord.waitAfter: Duration? get() = waitAfter().orElse(null)?.toKotlinDuration()
