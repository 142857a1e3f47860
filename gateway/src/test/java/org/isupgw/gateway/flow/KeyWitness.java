package org.isupgw.gateway.flow;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.isupgw.config.Dtmf;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.gateway.flow.Wiretap.Seen;

/** Each key is passed on at most once and in its order, from INFO to the circuit and back. */
final class KeyWitness {
  private static final Pattern SIGNAL = Pattern.compile("Signal= ?(.)");
  private static final String TYPE = "application/dtmf";

  private final Weather weather;

  /**
   * By the port of a connection, the keys that it was told to play, and those that it has heard.
   */
  private final Map<Integer, String> played = new HashMap<>();

  private final Map<Integer, String> heard = new HashMap<>();

  KeyWitness(Weather weather) {
    this.weather = weather;
  }

  void played(int port, char key) {
    played.merge(port, "" + key, String::concat);
  }

  void heard(int port, char key) {
    heard.merge(port, "" + key, String::concat);
  }

  void check(TappedSip call) {
    StringBuilder accepted = new StringBuilder();
    StringBuilder told = new StringBuilder();
    for (Seen info : call.seen()) {
      if (!info.isRequest("INFO")) {
        continue;
      }
      String type = info.sip().header("Content-Type");
      if (info.sent() && type.startsWith(TYPE)) {
        Dtmf wanted = call.invite().setting().peerOf(info.sip()).dtmf();
        Check.KEYS.that(
            weather.reloads || wanted == (type.equals(TYPE) ? Dtmf.DTMF : Dtmf.DTMF_RELAY),
            call.callId(),
            "got a key as " + type);
        told.append(key(info));
      } else if (!info.sent()) {
        // A process may have played a key and died, and the next one have refused its repetition.
        int status =
            call.finalResponse(info)
                .filter(it -> !weather.tap.had(Outage.PROCESS, info.at(), it.at()))
                .map(it -> it.sip().status())
                .orElse(0);
        if (type.startsWith(TYPE)) {
          Check.KEYS.that(status != 415, call.callId(), "got 415 for a key");
          accepted.append(status <= 200 ? "" + key(info) : "");
        } else if (type.equals(Parts.UNKNOWN_TYPE)) {
          Check.KEYS.that(
              status != 200, call.callId(), "got 200 for an INFO that nobody understands");
        }
      }
    }
    List<Integer> ports =
        call.sent().stream()
            .flatMap(it -> Description.in(it.sip()).flatMap(Description::live).stream())
            .map(Stream::port)
            .distinct()
            .toList();
    for (int port : ports) {
      String keys = played.getOrDefault(port, "");
      Check.KEYS.that(
          isAmong(keys, accepted.toString()),
          call.callId(),
          () -> "sent the keys " + accepted + ", and " + keys + " were played");
      count("keys played", keys, call);
    }
    String pressed =
        ports.stream().map(port -> heard.getOrDefault(port, "")).collect(Collectors.joining());
    Check.KEYS.that(
        isAmong(told.toString(), pressed),
        call.callId(),
        () -> "got the keys " + told + " for " + pressed);
    count("keys sent", told.toString(), call);
  }

  private void count(String what, String keys, TappedSip call) {
    if (keys.length() > 1) {
      weather.checked(
          what,
          call.records().stream().anyMatch(record -> record.details().containsKey("restarts")));
    }
  }

  private static char key(Seen info) {
    Matcher signal = SIGNAL.matcher(info.body());
    return signal.find()
        ? signal.group(1).charAt(0)
        : RandomHeaders.KEYS.charAt(Integer.parseInt(info.body().strip()));
  }

  /** Whether leaving out some of all gives these. */
  private static boolean isAmong(String these, String all) {
    int at = -1;
    for (int i = 0; i < these.length(); i++) {
      at = all.indexOf(these.charAt(i), at + 1);
      if (at < 0) {
        return false;
      }
    }
    return true;
  }
}
