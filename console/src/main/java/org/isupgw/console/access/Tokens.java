package org.isupgw.console.access;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.db.shared.SharedEntries;
import org.jspecify.annotations.Nullable;

/** API tokens. Each is 256 random bits, so a quick digest protects it as well as a slow hash. */
final class Tokens {
  static final int MOST = 200;

  private final StoredList<Token> stored;
  private final InstantSource clock;

  record Token(
      String id,
      String name,
      Role role,
      String sha256,
      Instant created,
      String createdBy,
      @Nullable Instant expires,
      @Nullable Instant lastUsed) {
    Token {
      Stream.of(id, name, role, sha256, created, createdBy).forEach(Objects::requireNonNull);
    }

    Token usedAt(Instant time) {
      return new Token(id, name, role, sha256, created, createdBy, expires, time);
    }
  }

  Tokens(Path dataDir, InstantSource clock) throws IOException {
    this.clock = clock;
    stored = new StoredList<>(dataDir.resolve("tokens.json"), Token.class);
  }

  synchronized void share(SharedEntries entries) {
    SharedForm<Token> form = new SharedForm<>(Token.class, Token::id, List.of(), "lastUsed");
    stored.share(entries.kind("token"), form, this::follow);
  }

  private synchronized void follow() {
    stored.follow();
  }

  /** The prefix lets a scanner, and the audit log, tell a token when it sees one. */
  static String newSecret() {
    return "isupgw_" + Secrets.random(32);
  }

  synchronized List<Token> all() {
    return stored.all();
  }

  synchronized Token add(
      String name, Role role, String secret, @Nullable Instant expires, Caller creator) {
    Instant now = Fields.now(clock);
    if (expires != null && !expires.isAfter(now)) {
      throw new Refusal(400, "expires has passed; give a later time, or none.");
    }
    if (stored.find(token -> token.name().equalsIgnoreCase(name)).isPresent()) {
      throw new Refusal(409, "There is a token " + name + " already; choose another name.");
    }
    if (stored.all().size() >= MOST) {
      throw new Refusal(409, "There are " + MOST + " tokens, which is the most; revoke one.");
    }
    Token token =
        new Token(
            Secrets.random(8),
            name,
            role,
            Secrets.digest(secret),
            now,
            creator.name(),
            expires,
            null);
    stored.add(token);
    return token;
  }

  synchronized Token remove(String id) {
    Token token =
        stored
            .find(each -> each.id().equals(id))
            .orElseThrow(() -> new Refusal(404, "There is no token with this id."));
    stored.remove(token);
    return token;
  }

  synchronized Optional<Caller> use(String secret) {
    String digest = Secrets.digest(secret);
    Instant now = Fields.now(clock);
    Optional<Token> found =
        stored
            .find(token -> Secrets.same(token.sha256(), digest))
            .filter(token -> token.expires() == null || now.isBefore(token.expires()));
    found.ifPresent(token -> stored.noteUse(token, token.usedAt(now), token.lastUsed(), now));
    return found.map(token -> new Caller("token:" + token.name(), token.role()));
  }
}
