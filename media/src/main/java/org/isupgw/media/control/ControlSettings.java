package org.isupgw.media.control;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.isupgw.sdp.Codec;

/** What is set for an outside gateway, whichever protocol drives it. */
public interface ControlSettings {
  Duration DEFAULT_KEEP_CALLS = Duration.ofMinutes(5);

  String name();

  /** Where the gateway takes commands. */
  InetSocketAddress address();

  /** Where we send from, and take the gateway's commands. */
  InetSocketAddress listen();

  /** The gateway's names for the B-channels of our circuits, at the start. */
  List<String> endpoints();

  /** The pause between audits while it is up. */
  Duration auditInterval();

  /** How long its connections are kept while it does not answer. */
  Duration keepCalls();

  List<Codec> codecs();

  boolean t38();

  boolean hasResources();
}
