"""What the cam courses share: the follower's motion table, its marking and its drawing."""
