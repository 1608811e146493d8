/* Views read atlases. */
#pragma once
