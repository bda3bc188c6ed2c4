from smb_core.games.settings import GameSettings as GameSettings
