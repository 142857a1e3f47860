package org.isupgw.bench.demo;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.db.CallRecord;

/** What stands in the middle of the {@link Rig}: one gateway, or a pair. */
interface DemoGateway extends AutoCloseable {
  /** Starts one, and returns when it can carry calls on every circuit. */
  interface Starter {
    DemoGateway start(Blueprint blueprint) throws IOException, ConfigException;
  }

  /** The stored records of the calls set up since then. */
  List<CallRecord> recordsSince(Instant time) throws IOException;

  /** Lines on its consoles and files, for a user who logs in as {@code login} says. */
  List<String> directions(String login);

  @Override
  void close();
}
