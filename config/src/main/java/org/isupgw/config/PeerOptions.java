package org.isupgw.config;

import java.time.Duration;
import java.util.Optional;
import org.isupgw.config.SipConfig.Advice;
import org.isupgw.config.SipConfig.Auth;
import org.isupgw.config.SipConfig.Limits;
import org.isupgw.config.SipConfig.Mode;

/** Reads the keys of a SIP peer that say how its calls are made. */
final class PeerOptions {
  /** The least and the recommended interval of RFC 4028 4. */
  private static final Duration SHORTEST_SESSION = Duration.ofSeconds(90);

  private static final Duration DEFAULT_SESSION = Duration.ofMinutes(30);

  private static final Advice USUAL_ADVICE =
      new Advice(Advice.SetUp.RESPONSE, Optional.of(Duration.ofSeconds(10)), true);

  private static final Parser<String> USER =
      Parsers.matching("\\P{Cc}{1,128}", "a user name", "give up to 128 characters on one line");

  private PeerOptions() {}

  static Mode mode(Value value, boolean trusted) {
    Mode mode = value.or(Mode.SIP, Parsers.choice(Mode.class));
    if (mode == Mode.SIP_I && !trusted) {
      value.place().warn("this peer is not trusted, so it gets plain SIP", "add trusted: true");
      return Mode.SIP;
    }
    return mode;
  }

  static Optional<Duration> sessionTimer(Value value) {
    return value.or(Optional.of(DEFAULT_SESSION), orOff(PeerOptions::sessionInterval));
  }

  /** Either a flag, or the keys of the three kinds. */
  static Optional<Advice> advice(Value value) {
    if (!value.hasKeys()) {
      return Optional.of(USUAL_ADVICE).filter(any -> value.or(false, Parsers::flag));
    }
    Section keys = value.section();
    return Optional.of(
        new Advice(
            keys.optional("setUp").or(USUAL_ADVICE.setUp(), Parsers.choice(Advice.SetUp.class)),
            keys.optional("during").or(USUAL_ADVICE.during(), orOff(PeerOptions::advicePeriod)),
            keys.optional("end").or(USUAL_ADVICE.end(), Parsers::flag)));
  }

  private static Duration advicePeriod(String text) throws BadValue {
    Duration period = Parsers.duration(text);
    if (period.compareTo(Duration.ofSeconds(1)) < 0) {
      throw new BadValue(BadValue.quote(text) + " is too short", "use at least 1s, or off");
    }
    return period;
  }

  /** No error quotes the password. */
  static Optional<Auth> auth(Value value) {
    if (!value.isPresent()) {
      return Optional.empty();
    }
    Section auth = value.section();
    Optional<String> user = auth.required("user", "gw1").as(USER);
    Value written = auth.optional("password");
    Value variable = auth.optional("passwordEnv");
    if (written.isPresent() == variable.isPresent()) {
      value.error("it needs either password or passwordEnv", "give one of the two");
    }
    Optional<String> password =
        written.as(text -> text).or(() -> variable.as(PeerOptions::environment));
    return user.flatMap(name -> password.map(secret -> new Auth(name, secret)));
  }

  static Limits limits(Section limits) {
    Parser<Integer> count = Parsers.integer(0, 1_000_000);
    Parser<Integer> rate = Parsers.integer(1, 100_000);
    return new Limits(
        limits.optional("calls").or(Limits.NONE, count),
        limits.optional("callsIn").or(Limits.NONE, count),
        limits.optional("callsOut").or(Limits.NONE, count),
        limits.optional("rateIn").or(Limits.NONE, rate),
        limits.optional("rateOut").or(Limits.NONE, rate));
  }

  static <T> Parser<Optional<T>> orOff(Parser<T> parser) {
    return text ->
        text.equalsIgnoreCase("off") ? Optional.empty() : Optional.of(parser.parse(text));
  }

  private static Duration sessionInterval(String text) throws BadValue {
    Duration interval = Parsers.duration(text);
    if (interval.compareTo(SHORTEST_SESSION) < 0) {
      throw new BadValue(BadValue.quote(text) + " is too short", "use at least 90s, or off");
    }
    return interval;
  }

  private static String environment(String name) throws BadValue {
    String password = System.getenv(name);
    if (password == null || password.isEmpty()) {
      throw new BadValue(
          "the environment has no such variable", "set it to the password, and give its name here");
    }
    return password;
  }
}
