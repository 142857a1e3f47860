package org.isupgw.console.access;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.isupgw.db.shared.SharedEntries;
import org.jspecify.annotations.Nullable;

/** The users. One of them is always {@code admin}, so that there is never a last admin to lose. */
final class Users {
  static final String ADMIN = "admin";
  static final int MOST = 200;

  private final StoredList<User> stored;
  private final AdminPassword adminPassword;
  private final InstantSource clock;

  /** A user as stored. The hash of admin is empty, as {@link AdminPassword} keeps that. */
  record User(String name, Role role, String hash, Instant created, @Nullable Instant lastLogin) {
    User {
      Stream.of(name, role, hash, created).forEach(Objects::requireNonNull);
      if (name.equals(ADMIN) ? role != Role.ADMIN : !PasswordHash.isWellFormed(hash)) {
        throw new IllegalArgumentException("not a user");
      }
    }
  }

  /** What a login proves. It stops being true when the role or the password changes. */
  record Account(Caller caller, String hash) {}

  Users(Path dataDir, AdminPassword adminPassword, InstantSource clock) throws IOException {
    this.adminPassword = adminPassword;
    this.clock = clock;
    stored = new StoredList<>(dataDir.resolve("users.json"), User.class);
    if (find(ADMIN).isEmpty()) {
      try {
        stored.add(new User(ADMIN, Role.ADMIN, "", Fields.now(clock), null));
      } catch (Refusal e) {
        throw new IOException(e.getMessage(), e);
      }
    }
  }

  /** Before any other use. {@code changed} hears of each user that the other member has changed. */
  void share(SharedEntries entries, Consumer<String> changed) {
    SharedForm<User> form =
        new SharedForm<>(User.class, User::name, List.of("role", "hash"), "lastLogin");
    stored.share(
        entries.kind("user"), form, () -> follow().forEach(old -> changed.accept(old.name())));
  }

  private synchronized List<User> follow() {
    return stored.follow();
  }

  synchronized List<User> all() {
    return stored.all();
  }

  synchronized Optional<Account> account(String name) {
    return find(name)
        .map(
            user ->
                new Account(
                    new Caller(name, user.role()),
                    name.equals(ADMIN) ? adminPassword.hash() : user.hash()));
  }

  synchronized User add(String name, Role role, String hash) {
    if (stored.find(user -> user.name().equalsIgnoreCase(name)).isPresent()) {
      throw new Refusal(409, "There is a user " + name + " already; choose another name.");
    }
    if (stored.all().size() >= MOST) {
      throw new Refusal(409, "There are " + MOST + " users, which is the most; remove one.");
    }
    User user = new User(name, role, hash, Fields.now(clock), null);
    stored.add(user);
    return user;
  }

  /** What is null stays as it is. */
  synchronized User change(String name, @Nullable Role role, @Nullable String hash) {
    User old = existing(name);
    if (name.equals(ADMIN)) {
      changeAdmin(role, hash);
      return old;
    }
    User changed =
        new User(
            name,
            role == null ? old.role() : role,
            hash == null ? old.hash() : hash,
            old.created(),
            old.lastLogin());
    stored.replace(old, changed);
    return changed;
  }

  synchronized void remove(String name) {
    if (name.equals(ADMIN)) {
      throw new Refusal(409, "admin cannot be removed: there must always be an admin.");
    }
    stored.remove(existing(name));
  }

  synchronized void noteLogin(String name) {
    if (name.equals(ADMIN)) {
      adminPassword.noteLogin();
    }
    Instant now = Fields.now(clock);
    find(name)
        .ifPresent(
            old ->
                stored.noteUse(
                    old,
                    new User(name, old.role(), old.hash(), old.created(), now),
                    old.lastLogin(),
                    now));
  }

  private void changeAdmin(@Nullable Role role, @Nullable String hash) {
    if (role != null && role != Role.ADMIN) {
      throw new Refusal(409, "admin keeps its role: there must always be an admin.");
    }
    try {
      if (hash != null) {
        adminPassword.change(hash);
      }
    } catch (IOException e) {
      throw StoredList.notStored(e);
    }
  }

  private User existing(String name) {
    return find(name).orElseThrow(() -> new Refusal(404, "There is no such user."));
  }

  private Optional<User> find(String name) {
    return stored.find(user -> user.name().equals(name));
  }
}
