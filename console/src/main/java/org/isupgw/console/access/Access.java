package org.isupgw.console.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.console.access.Users.Account;
import org.isupgw.db.shared.SharedEntries;

/** Users, tokens and sessions: says who is behind a request. */
public final class Access {
  static final String COOKIE = "isupgw_session";

  final Users users;
  final Tokens tokens;
  final Sessions sessions;
  final Passwords passwords;
  private final AdminPassword admin;
  private final AuditLog audit;
  private final InstantSource clock;
  private volatile Runnable spread = () -> {};

  /** For tests, which lower the iterations of the password hash. */
  public Access(
      Path dataDir, AdminPassword admin, AuditLog audit, InstantSource clock, int iterations)
      throws IOException {
    this.admin = admin;
    this.audit = audit;
    this.clock = clock;
    users = new Users(dataDir, admin, clock);
    tokens = new Tokens(dataDir, clock);
    sessions = new Sessions(users, clock);
    passwords = new Passwords(users, clock, iterations);
  }

  /** Reads the data folder. A failure's message is a line for the operator. */
  public static Access open(Path dataDir, AdminPassword admin, AuditLog audit) throws IOException {
    return new Access(dataDir, admin, audit, InstantSource.system(), PasswordHash.ITERATIONS);
  }

  /** Makes the users, the tokens and the password of admin this member's copy of a pair's. */
  public void share(SharedEntries entries) {
    admin.share(entries.kind("admin"));
    users.share(entries, this::outdate);
    tokens.share(entries);
  }

  /**
   * Follows {@link #share}, once the entries are on their way to the database.
   *
   * @param atStart waits until they are evened out with it, for as long as a start may
   * @param beforeAnswer does so for as long as a request may
   */
  public void beginSharing(Runnable atStart, Runnable beforeAnswer) throws IOException {
    spread = beforeAnswer;
    atStart.run();
    admin.settle(beforeAnswer);
  }

  /** Ends what a change to this user has outdated, and then {@link #spread}s it. */
  void changed(String user) {
    outdate(user);
    spread();
  }

  /** Gets a change to the other member of a pair. It may wait, so no lock is to be held. */
  void spread() {
    spread.run();
  }

  private void outdate(String user) {
    sessions.endOutdated(user);
    if (users.account(user).isEmpty()) {
      passwords.forget(user);
    }
  }

  public AuditLog audit() {
    return audit;
  }

  public InstantSource clock() {
    return clock;
  }

  /** The routes that manage all this. */
  public List<Object> resources() {
    return List.of(
        new SessionResource(this),
        new UsersResource(this),
        new TokensResource(this),
        new AuditResource(audit));
  }

  /** The caller by HTTP Basic (RFC 7617), a bearer token or the cookie; else a {@link Refusal}. */
  public Caller identify(HttpServletRequest request) {
    String header = request.getHeader("Authorization");
    if (header == null) {
      return bySession(request);
    }
    String[] words = header.strip().split(" +", 2);
    String credentials = words.length == 2 ? words[1] : "";
    if (words[0].equalsIgnoreCase("Bearer")) {
      return tokens
          .use(credentials)
          .orElseThrow(() -> new Refusal(401, "This token is unknown, revoked or expired."));
    }
    String[] login = decode(credentials).split(":", 2);
    if (!words[0].equalsIgnoreCase("Basic") || login.length < 2) {
      throw new Refusal(401, "Log in with HTTP Basic, or send a token as Bearer.");
    }
    return logIn(login[0], login[1], request).caller();
  }

  /** The session's cookie, unless the request logs in by another means. */
  public static Optional<String> cookie(HttpServletRequest request) {
    Cookie[] cookies = request.getCookies();
    return cookies == null || request.getHeader("Authorization") != null
        ? Optional.empty()
        : Arrays.stream(cookies)
            .filter(cookie -> cookie.getName().equals(COOKIE))
            .map(Cookie::getValue)
            .findFirst();
  }

  /** A name that is no user's stays out of the audit log: it may be a misplaced password. */
  Account logIn(String name, String password, HttpServletRequest request) {
    users.account(name).ifPresent(known -> AuditFilter.noteUser(request, name));
    return passwords
        .check(name, password, Requests.network(request))
        .orElseThrow(() -> new Refusal(401, "The name or the password is wrong."));
  }

  private Caller bySession(HttpServletRequest request) {
    String cookie = cookie(request).orElse("");
    Caller caller =
        sessions
            .use(cookie)
            .orElseThrow(() -> new Refusal(401, "Log in, or send HTTP Basic or a token."));
    String shown = Objects.requireNonNullElse(request.getHeader("X-CSRF-Token"), "");
    if (!Requests.onlyReads(request) && !Secrets.same(shown, Sessions.csrfToken(cookie))) {
      AuditFilter.noteUser(request, caller.name());
      throw new Refusal(403, "Send the session's csrfToken in the header X-CSRF-Token.");
    }
    return caller;
  }

  private static String decode(String base64) {
    try {
      return new String(Base64.getDecoder().decode(base64), UTF_8);
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }
}
