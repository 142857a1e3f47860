package org.isupgw.mapping;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.Multipart;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sdp.Key;

/** The two bodies in which an INFO carries a key. No RFC defines them, so practice is followed. */
public enum KeyBody {
  /** The lines "Signal=5" and "Duration=160". */
  RELAY("application/dtmf-relay"),
  /** The key alone, as its event code. */
  PLAIN("application/dtmf");

  private static final int MAX_OCTETS = 1024;

  /** The event code of a hook flash, which ISUP cannot carry. */
  private static final int FLASH = 16;

  private static final Pattern FIELD =
      Pattern.compile("\\b(SIGNAL|DURATION)[ \\t]*+[=:][ \\t]*+([^\\s;,]*+)");

  private final String type;

  KeyBody(String type) {
    this.type = type;
  }

  public SipContent of(Key key) {
    // Receivers of the plain form read a number, and would take "*" for 0.
    String text =
        this == PLAIN
            ? Integer.toString(key.event())
            : "Signal=" + key.symbol() + "\r\nDuration=" + key.length().toMillis() + "\r\n";
    return new SipContent(SipHeaders.of("Content-Type", type), text.getBytes(ISO_8859_1));
  }

  /** Whether a body or a part is of either type. */
  public static boolean isKey(SipContent part) {
    String named = Multipart.mediaType(part);
    return named.equals(RELAY.type) || named.equals(PLAIN.type);
  }

  /** Takes either form under either type. A flash gives no key. */
  static List<Key> read(SipContent part) throws Refusal {
    if (part.body().length > MAX_OCTETS) {
      throw unreadable();
    }
    String text = new String(part.body(), ISO_8859_1).trim().toUpperCase(Locale.ROOT);
    List<String> signals = new ArrayList<>();
    List<String> durations = new ArrayList<>();
    for (Matcher field = FIELD.matcher(text); field.find(); ) {
      (field.group(1).equals("SIGNAL") ? signals : durations).add(field.group(2));
    }
    if (signals.isEmpty()) {
      signals.add(text);
    }
    List<Key> keys = new ArrayList<>();
    for (int i = 0; i < signals.size(); i++) {
      int event = event(signals.get(i));
      if (event != FLASH) {
        keys.add(new Key(event, i < durations.size() ? length(durations.get(i)) : Key.USUAL));
      }
    }
    return keys;
  }

  private static int event(String signal) throws Refusal {
    if (signal.equals("!") || signal.equals("HF") || signal.equals("FLASH")) {
      return FLASH;
    }
    int event =
        signal.length() == 1 ? Key.SYMBOLS.indexOf(signal) : HeaderValue.number(signal).orElse(-1);
    if (event < 0 || event > FLASH) {
      throw unreadable();
    }
    return event;
  }

  private static Duration length(String duration) {
    int millis = HeaderValue.number(duration).orElse(0);
    return millis == 0 ? Key.USUAL : Duration.ofMillis(millis);
  }

  private static Refusal unreadable() {
    return new Refusal(SipStatus.BAD_REQUEST, CauseValue.INVALID_MESSAGE, "the body names no key");
  }
}
