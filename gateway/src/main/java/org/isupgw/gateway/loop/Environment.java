package org.isupgw.gateway.loop;

import java.time.InstantSource;
import java.util.random.RandomGenerator;
import org.isupgw.isup.circuit.Scheduler;

/** The time and chance that call logic sees, so that a test can supply both. */
public record Environment(
    Scheduler scheduler, InstantSource wallClock, RandomGenerator random, Counters counters) {}
