package org.isupgw.sip.session;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.isupgw.mapping.sip.HeaderValue.quote;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.SipPeer;
import org.jspecify.annotations.Nullable;

/** Answers digest challenges within one session (RFC 3261 22, RFC 8760). */
final class Credentials {
  /** A proxy, a server and one stale nonce. */
  static final int MAX_TRIES = 3;

  private static final Map<String, String> DIGESTS =
      Map.of("MD5", "MD5", "SHA-256", "SHA-256", "SHA-512-256", "SHA-512/256");

  private final String user;
  private final String password;
  private final Supplier<String> nonces;

  /** By the header that answers them. */
  private final Map<String, Challenge> challenges = new HashMap<>(2);

  private static final class Challenge {
    final Map<String, String> fields;
    final String algorithm;
    int uses;

    Challenge(Map<String, String> fields) {
      this.fields = fields;
      algorithm = fields.getOrDefault("algorithm", "MD5");
    }

    String field(String name) {
      return fields.getOrDefault(name, "");
    }

    boolean isPerSession() {
      return algorithm.toLowerCase(Locale.ROOT).endsWith("-sess");
    }

    Optional<String> digest() {
      String plain = algorithm.toUpperCase(Locale.ROOT).replace("-SESS", "");
      return Optional.ofNullable(DIGESTS.get(plain));
    }

    boolean hasQop() {
      return HeaderValue.split(field("qop"), ',').stream().anyMatch("auth"::equalsIgnoreCase);
    }

    boolean isUsable() {
      return digest().isPresent()
          && !field("nonce").isEmpty()
          && (hasQop() || !fields.containsKey("qop"));
    }
  }

  Credentials(String user, String password, Supplier<String> nonces) {
    this.user = user;
    this.password = password;
    this.nonces = nonces;
  }

  /** Null if the peer is given none. */
  static @Nullable Credentials of(SipPeer peer, Transactions transactions) {
    return peer.config()
        .auth()
        .map(auth -> new Credentials(auth.user(), auth.password(), transactions::token))
        .orElse(null);
  }

  /**
   * Takes the challenge in a response, and says whether the request is worth sending again. A new
   * challenge to the first use of a nonce that is not stale means that the password is wrong.
   */
  boolean accept(SipStatus status, SipHeaders response) {
    if (status.code() != 401 && status.code() != 407) {
      return false;
    }
    String asking = status.code() == 401 ? "WWW-Authenticate" : "Proxy-Authenticate";
    String answering = status.code() == 401 ? "Authorization" : "Proxy-Authorization";
    Optional<Challenge> offered =
        response.fields().stream()
            .filter(field -> field.name().equalsIgnoreCase(asking))
            .filter(
                field -> field.value().replace('\t', ' ').regionMatches(true, 0, "Digest ", 0, 7))
            .map(field -> parse(field.value().substring(7)))
            .filter(Challenge::isUsable)
            .findFirst();
    if (offered.isEmpty()) {
      return false;
    }
    Challenge earlier = challenges.put(answering, offered.get());
    return earlier == null
        || earlier.uses != 1
        || offered.get().field("stale").equalsIgnoreCase("true")
        || !earlier.field("realm").equals(offered.get().field("realm"));
  }

  /** The answers to all challenges so far, for one request. */
  SipHeaders authorize(String method, String uri) {
    SipHeaders headers = SipHeaders.NONE;
    for (Map.Entry<String, Challenge> entry : challenges.entrySet()) {
      headers = headers.with(entry.getKey(), answer(entry.getValue(), method, uri));
    }
    return headers;
  }

  private String answer(Challenge challenge, String method, String uri) {
    String nonce = challenge.field("nonce");
    String ours = nonces.get();
    String count = "%08x".formatted(++challenge.uses);
    String secret = hash(challenge, user, challenge.field("realm"), password);
    if (challenge.isPerSession()) {
      secret = hash(challenge, secret, nonce, ours);
    }
    String request = hash(challenge, method, uri);
    String response =
        challenge.hasQop()
            ? hash(challenge, secret, nonce, count, ours, "auth", request)
            : hash(challenge, secret, nonce, request);
    return "Digest username=%s, realm=%s, nonce=%s, uri=%s, response=%s, algorithm=%s"
            .formatted(
                quote(user),
                quote(challenge.field("realm")),
                quote(nonce),
                quote(uri),
                quote(response),
                challenge.algorithm)
        + (challenge.hasQop() ? ", qop=auth, nc=" + count + ", cnonce=" + quote(ours) : "")
        + (challenge.fields.containsKey("opaque")
            ? ", opaque=" + quote(challenge.field("opaque"))
            : "");
  }

  private static Challenge parse(String fields) {
    String asParameters = "-;" + String.join(";", HeaderValue.split(fields, ','));
    return new Challenge(HeaderValue.parse(asParameters).parameters());
  }

  private static String hash(Challenge challenge, String... parts) {
    try {
      MessageDigest digest = MessageDigest.getInstance(challenge.digest().orElseThrow());
      return HexFormat.of().formatHex(digest.digest(String.join(":", parts).getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has this digest", e);
    }
  }
}
