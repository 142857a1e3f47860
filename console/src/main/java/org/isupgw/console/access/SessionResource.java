package org.isupgw.console.access;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.SecurityContext;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Logging in and out, for browsers. */
@Path("/api/v1/session")
@Produces(MediaType.APPLICATION_JSON)
public final class SessionResource {
  private final Access access;

  record Login(@Nullable String name, @Nullable String password) {}

  record PasswordChange(@Nullable String current, @Nullable String password) {}

  record SessionView(String name, Role role, @Nullable String csrfToken) {
    static SessionView of(Caller caller, Optional<String> cookie) {
      return new SessionView(
          caller.name(), caller.role(), cookie.map(Sessions::csrfToken).orElse(null));
    }
  }

  SessionResource(Access access) {
    this.access = access;
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Log in, and get the session's cookie")
  public SessionView logIn(
      @Nullable Login body,
      @Context HttpServletRequest request,
      @Context HttpServletResponse response) {
    Login login = Fields.given(body, "a body");
    Users.Account account =
        access.logIn(
            Fields.given(login.name(), "name"),
            Fields.given(login.password(), "password"),
            request);
    Access.cookie(request).ifPresent(access.sessions::end);
    String cookie = access.sessions.begin(account);
    setCookie(cookie, request, response);
    return SessionView.of(account.caller(), Optional.of(cookie));
  }

  @GET
  @Needs(Role.VIEWER)
  @Operation(summary = "Who is logged in")
  public SessionView session(
      @Context SecurityContext context, @Context HttpServletRequest request) {
    return SessionView.of(Caller.of(context), Access.cookie(request));
  }

  @DELETE
  @Needs(Role.VIEWER)
  @Operation(summary = "Log out")
  public void logOut(@Context HttpServletRequest request, @Context HttpServletResponse response) {
    Access.cookie(request).ifPresent(access.sessions::end);
    setCookie("; Max-Age=0", request, response);
  }

  @PUT
  @Path("password")
  @Needs(Role.VIEWER)
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Change one's own password, which ends one's sessions")
  public void changePassword(
      @Nullable PasswordChange body,
      @Context SecurityContext context,
      @Context HttpServletRequest request) {
    PasswordChange change = Fields.given(body, "a body");
    String current = Fields.given(change.current(), "current");
    String password = Fields.password(change.password());
    String name = Caller.of(context).name();
    if (access.users.account(name).isEmpty()) {
      throw new Refusal(409, "A token has no password; log in as the user.");
    }
    // Not 401, which would tell the console that its session has ended.
    if (access.passwords.check(name, current, Requests.network(request)).isEmpty()) {
      throw new Refusal(403, "The current password is wrong.");
    }
    access.users.change(name, null, access.passwords.hash(password));
    access.changed(name);
  }

  /** Behind a TLS proxy, the browser's Origin is what tells of HTTPS. */
  private static void setCookie(
      String value, HttpServletRequest request, HttpServletResponse response) {
    boolean secure =
        request.isSecure() || String.valueOf(request.getHeader("Origin")).startsWith("https:");
    response.addHeader(
        "Set-Cookie",
        Access.COOKIE
            + "="
            + value
            + "; Path=/; HttpOnly; SameSite=Strict"
            + (secure ? "; Secure" : ""));
  }
}
