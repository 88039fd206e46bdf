package dev.kyjvm.spring.users;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
public class UsersController {
    private final Users users;

    UsersController(Users users) {
        this.users = users;
    }

    @GetMapping("/names/{id}")
    String name(@PathVariable long id) {
        return users.find(id).fullName();
    }
}
