package org.isupgw.console.access;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.console.access.Users.User;
import org.jspecify.annotations.Nullable;

/** Manages the users. */
@Path("/api/v1/users")
@Needs(Role.ADMIN)
@Produces(MediaType.APPLICATION_JSON)
public final class UsersResource {
  private final Access access;

  record NewUser(@Nullable String name, @Nullable String role, @Nullable String password) {}

  record UserChange(@Nullable String role, @Nullable String password) {}

  record UserView(String name, Role role, String created, @Nullable String lastLogin) {
    static UserView of(User user) {
      return new UserView(
          user.name(), user.role(), user.created().toString(), Fields.text(user.lastLogin()));
    }
  }

  UsersResource(Access access) {
    this.access = access;
  }

  @GET
  @Operation(summary = "List the users")
  public List<UserView> users() {
    return access.users.all().stream().map(UserView::of).toList();
  }

  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Add a user")
  @ApiResponse(
      responseCode = "201",
      description = "The user",
      content = @Content(schema = @Schema(implementation = UserView.class)))
  public Response addUser(@Nullable NewUser body, @Context HttpServletRequest request) {
    NewUser user = Fields.given(body, "a body");
    String name = Fields.name(user.name());
    Role role = Fields.role(user.role());
    AuditFilter.noteDetail(request, name + " as " + role.word());
    String hash = access.passwords.hash(Fields.password(user.password()));
    User added = access.users.add(name, role, hash);
    access.spread();
    return Response.status(201).entity(UserView.of(added)).build();
  }

  @PUT
  @Path("{name}")
  @Consumes(MediaType.APPLICATION_JSON)
  @Operation(summary = "Set a user's role or password, which ends that user's sessions")
  public UserView changeUser(
      @PathParam("name") String name,
      @Nullable UserChange body,
      @Context HttpServletRequest request) {
    UserChange change = Fields.given(body, "a body");
    List<String> details = new ArrayList<>();
    Role role = null;
    String hash = null;
    if (change.role() != null) {
      role = Fields.role(change.role());
      details.add("role " + role.word());
    }
    if (change.password() != null) {
      hash = access.passwords.hash(Fields.password(change.password()));
      details.add("new password");
    }
    if (details.isEmpty()) {
      throw new Refusal(400, "Give role, password or both.");
    }
    AuditFilter.noteDetail(request, String.join(", ", details));
    User changed = access.users.change(name, role, hash);
    access.changed(name);
    return UserView.of(changed);
  }

  @DELETE
  @Path("{name}")
  @Operation(summary = "Remove a user")
  public void removeUser(@PathParam("name") String name) {
    access.users.remove(name);
    access.changed(name);
  }
}
