package org.isupgw.gateway.warm;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has the JVM load and compile what a takeover and its first calls run. A scratch gateway in memory
 * sets calls up, is replaced by another that adopts them, and releases them. It shares no state
 * with the real one, and knows none of its addresses.
 */
public final class Rehearsal {
  private static final Logger LOG = LoggerFactory.getLogger(Rehearsal.class);

  /** The first round is short, as it is there to load the classes. */
  private static final int FIRST_CALLS = 6;

  private static final int CALLS = Scenery.CIRCUITS;
  private static final int ROUNDS = 3;

  /** In each round. A takeover adopts many calls before it sets up one. */
  private static final int TAKEOVERS = 3;

  /**
   * What was done. The scratch gateway carries each call twice: to ISUP, and back to SIP.
   *
   * @param offered the calls that were made
   * @param answered those whose caller got the answer
   * @param adopted the calls that were adopted, summed over the takeovers
   * @param completed the records of answered calls that were cleared in the normal way
   * @param carried the messages that came through real sockets
   */
  record Tally(int offered, int answered, long adopted, int completed, int carried) {}

  private Rehearsal() {}

  /**
   * Returns after some seconds of work, or after the step in hand once {@code stop} says so. A
   * failure only leaves the code cold.
   */
  public static void run(Config config, BooleanSupplier stop) {
    try {
      var unused = perform(config, stop, ROUNDS);
    } catch (CancellationException e) {
      // The member takes over.
    } catch (ConfigException | IOException | RuntimeException | LinkageError e) {
      LOG.debug("The rehearsal of a takeover has ended early", e);
    }
  }

  /**
   * Does the first round, the sockets, and so many further rounds.
   *
   * @throws CancellationException if it was stopped
   */
  static Tally perform(Config config, BooleanSupplier stop, int rounds)
      throws ConfigException, IOException {
    Stage stage = new Stage(stop);
    Silence silence = Silence.begin();
    try {
      stage.checkStop();
      Understudy gateway = new Understudy(Scenery.after(config), stage);
      gateway.start(List.of(), false);
      round(gateway, FIRST_CALLS);
      int carried = new SocketDrill(stage::checkStop).run();
      for (int i = 0; i < rounds; i++) {
        round(gateway, CALLS);
      }
      Phones phones = gateway.phones();
      return new Tally(
          phones.offered(), phones.answered(), gateway.adopted(), gateway.completed(), carried);
    } finally {
      silence.end();
    }
  }

  private static void round(Understudy gateway, int calls) {
    gateway.phones().call(calls);
    for (int i = 0; i < TAKEOVERS; i++) {
      gateway.replace(i % 2 == 1);
    }
    gateway.phones().hangUp();
  }
}
