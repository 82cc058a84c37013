"""Makes the pictures in docs/images from what the tasks compute: `make figures`."""
