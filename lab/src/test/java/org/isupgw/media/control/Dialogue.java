package org.isupgw.media.control;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.isupgw.sdp.Codec;

/** One control protocol: its controller, and what a gateway that obeys says in it. */
public interface Dialogue {
  Duration AUDIT_INTERVAL = Duration.ofSeconds(5);
  List<Codec> CODECS = List.of(Codec.PCMA, Codec.PCMU);

  String endpoint(int span, int timeslot);

  GatewayController<?> controller(List<String> endpoints, Wiring wiring);

  /** Carries a command out, once however often it comes. Empty for any other message. */
  Optional<String> answer(String message);

  /** How many the gateway has. */
  int connections();

  /** The gateway's command that takes endpoints out of service, or puts them back. */
  String serviceChange(int id, String endpoints, boolean inService);
}
