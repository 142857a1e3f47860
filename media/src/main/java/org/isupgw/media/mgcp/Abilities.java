package org.isupgw.media.mgcp;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a gateway has shown that it lacks, and is not asked for again. Takes any thread. */
final class Abilities {
  static final String CODEC_LISTS = "lists of codecs";
  static final String WIDENING = "receiving codecs that the far end lacks";
  static final String INACTIVE = "the mode inactive";
  static final String FAX = "the fax package";
  static final String DIGITS = "the detection of keys";
  static final String LONG_KEYS = "D/dd";
  static final String REQUESTS = "notification requests";
  static final String CONNECTION_AUDITS = "audits of an endpoint's connections";

  private static final Logger LOG = LoggerFactory.getLogger(Abilities.class);

  private final Supplier<String> gateway;
  private final Set<String> lacking = ConcurrentHashMap.newKeySet();

  Abilities(Supplier<String> gateway) {
    this.gateway = gateway;
  }

  /** Takes one of the constants, or the name of a signal or an event. */
  boolean has(String ability) {
    return !lacking.contains(ability);
  }

  void lacks(String ability) {
    if (lacking.add(ability)) {
      LOG.info(
          "{} does not support {}, and will not be asked again until it restarts",
          gateway.get(),
          ability);
    }
  }

  void forget() {
    lacking.clear();
  }
}
