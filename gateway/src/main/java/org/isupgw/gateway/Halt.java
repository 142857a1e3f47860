package org.isupgw.gateway;

import ch.qos.logback.classic.LoggerContext;
import org.slf4j.LoggerFactory;

/** Ends the process at once, with its log written and no shutdown hook run. */
public final class Halt {
  private Halt() {}

  public static void with(int status) {
    if (LoggerFactory.getILoggerFactory() instanceof LoggerContext log) {
      log.stop();
    }
    Runtime.getRuntime().halt(status);
  }
}
